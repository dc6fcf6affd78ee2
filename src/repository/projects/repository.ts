import type { Context } from "../../base/call/context.ts";
import { testFileIn } from "./ecosystems.ts";
import { FileTree } from "./file-tree.ts";
import { isPlaceholder } from "./script-text.ts";
import { type Task, tasksIn } from "./tasks.ts";
import { findProjects, type Project } from "./workspaces.ts";

export type Job = "build" | "test";

/** A repository as the projects that can be built and tested in it, with their tasks. */
export interface Repository {
  tree: FileTree;
  root: Project;
  /** What is built and tested. In a monorepo, the root is none. */
  apps: Project[];
  /** The root and every project below it. */
  projects: Project[];
  /** By folder. */
  tasks: Map<string, Task[]>;
}

const TASK_NAMES: Record<Job, RegExp[]> = {
  build: [/^build$/, /^(compile|all|dist|bundle)$/, /^build[:_-]/],
  test: [/^tests?$/, /^(spec|unit|unit[_-]?tests?|tests?[:_-]unit)$/, /^tests?[:_-]/],
};

export const namedTask = (tasks: readonly Task[], names: readonly RegExp[]): Task | undefined =>
  names.flatMap((name) => tasks.filter((task) => name.test(task.name))).find(({ body }) => !isPlaceholder(body));

export const placeholderFor = (job: Job, tasks: readonly Task[]): Task | undefined =>
  tasks.find(({ name, body }) => name === job && isPlaceholder(body));

/** The ways to build or test a project, its own task first, each with the files that show it. */
export function commandsFor(
  job: Job,
  { folder, manifests }: Project,
  { tree, tasks }: Pick<Repository, "tree" | "tasks">,
): { command: string; evidence: string[]; ecosystem?: string }[] {
  // A tox environment such as tests-min is a variant, not the usual way.
  const offered = (tasks.get(folder) ?? []).filter(({ runner, name }) => runner !== "tox" || !name.includes("-"));
  const task = namedTask(offered, TASK_NAMES[job]);
  const standard = manifests.flatMap(({ path, ecosystem }) => {
    const tests = job === "test" && ecosystem.test ? testFileIn(tree, folder, ecosystem) : undefined;
    const command = (job === "build" || tests) && ecosystem[job]?.({ tree, manifest: path, folder });
    return command ? { command, evidence: tests ? [path, tests] : [path], ecosystem: ecosystem.id } : [];
  });
  return [...(task ? [{ command: task.command, evidence: [task.file] }] : []), ...standard];
}

export async function openRepository(context: Context, path?: string): Promise<Repository> {
  const tree = await FileTree.open(context, path);
  const { root, members, others } = await findProjects(tree);
  const projects = [root, ...members.filter(({ folder }) => folder !== "."), ...others];
  const tasks = new Map<string, Task[]>();
  for (const { folder } of projects) tasks.set(folder, await tasksIn(tree, folder));
  const works = (): boolean =>
    (["build", "test"] as const).some((job) => commandsFor(job, root, { tree, tasks }).length > 0);
  // A root manifest beside backend/ and frontend/ often holds only tooling.
  const isApp = others.length > 0 ? root.manifests.length > 0 && works() : root.manifests.length > 0 || works();
  return { tree, root, apps: members.length > 0 ? members : isApp ? [root] : others, projects, tasks };
}
