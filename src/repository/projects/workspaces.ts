import { posix } from "node:path";
import picomatch from "picomatch";
import { textsIn, valueAt } from "../../base/data/values.ts";
import { ECOSYSTEMS, type Ecosystem } from "./ecosystems.ts";
import { isSourceFolder } from "./file-roles.ts";
import type { FileTree } from "./file-tree.ts";
import { withoutComments } from "./script-text.ts";

const DEEPEST_UNDECLARED = 3;

/** A folder with its manifests, one for each ecosystem that it uses. */
export interface Project {
  name: string;
  folder: string;
  manifests: { path: string; ecosystem: Ecosystem }[];
}

export function projectAt(tree: FileTree, folder: string): Project {
  const manifests = ECOSYSTEMS.flatMap((ecosystem) => {
    const path = tree
      .filesIn(folder)
      .find((file) => ecosystem.manifest.test(posix.basename(file)) && tree.text(file).trim());
    return path ? { path, ecosystem } : [];
  });
  const { name } = tree.json(posix.join(folder, "package.json"));
  const fallback = posix.basename(folder === "." ? tree.workspace.root.replaceAll("\\", "/") : folder);
  return { name: typeof name === "string" && name ? name : fallback, folder, manifests };
}

const captures = (text: string, pattern: RegExp): string[] =>
  [...text.matchAll(pattern)].map((match) => match[1] ?? "");
const tidy = (path: string): string => posix.normalize(path.replaceAll("\\", "/")).replace(/(?<=.)\/$/, "");

function mavenModules(source: (path: string) => string, folder: string): string[] {
  return captures(source(posix.join(folder, "pom.xml")), /<module>\s*([^<\s]+)/g)
    .filter((module) => !module.startsWith("."))
    .flatMap((module) => [posix.join(folder, module), ...mavenModules(source, posix.join(folder, module))]);
}

/** The folders that the root's workspace files name, in any ecosystem. */
async function declaredFolders(tree: FileTree): Promise<string[]> {
  const source = (path: string): string => withoutComments(tree.text(path));
  const sourceOf = (glob: string): string => tree.match([glob]).map(source).join("\n");
  const tableOf = async (path: string, ...keys: string[]): Promise<unknown> =>
    /^\[(tool\.uv\.)?workspace\]|^packages:/m.test(tree.text(path))
      ? valueAt(await tree.data(path), ...keys)
      : undefined;
  function matching(marker: string, included: unknown, excluded?: unknown): string[] {
    const globs = textsIn(included).filter(Boolean);
    const wanted = globs.filter((glob) => !glob.startsWith("!")).map(tidy);
    const ignore = [
      ...globs.filter((glob) => glob.startsWith("!")).map((glob) => glob.slice(1)),
      ...textsIn(excluded),
    ].map(tidy);
    if (wanted.length === 0) return [];
    const isMember = picomatch(wanted, { ignore });
    return tree.folders.filter((folder) => tree.filesIn(folder).includes(`${folder}/${marker}`) && isMember(folder));
  }
  const { workspaces } = tree.json("package.json");
  const [cargo, uv] = [
    await tableOf("Cargo.toml", "workspace"),
    await tableOf("pyproject.toml", "tool", "uv", "workspace"),
  ];
  const holders = (marker: string, glob: string): string[] =>
    tree.match([marker]).length > 0 ? tree.match([glob]).map(posix.dirname) : [];
  return [
    ...matching("package.json", [
      await tableOf("pnpm-workspace.yaml", "packages"),
      valueAt(workspaces, "packages") ?? workspaces,
      tree.json("lerna.json").packages,
    ]),
    ...captures(source("rush.json"), /"projectFolder"\s*:\s*"([^"]+)/g),
    ...matching("Cargo.toml", valueAt(cargo, "members"), valueAt(cargo, "exclude")),
    ...matching("pyproject.toml", valueAt(uv, "members"), valueAt(uv, "exclude")),
    ...captures(source("go.work"), /^(?:use)?[ \t]+(\.\S*)/gm),
    ...captures(sourceOf("*.sln{,x}"), /"([^"\n]+\.(?:cs|fs|vb)proj)"/g).map((project) => posix.dirname(tidy(project))),
    ...captures(sourceOf("settings.gradle{,.kts}"), /\binclude\b[\s(]*((?:["'][^"'\n]+["'][\s,]*)+)/g)
      .flatMap((list) => captures(list, /["']:?([^"']+)["']/g))
      .map((name) => name.replaceAll(":", "/")),
    ...mavenModules(source, "."),
    ...holders("nx.json", "{*,*/*,*/*/*}/project.json"),
    ...holders("{MODULE.bazel,WORKSPACE{,.bazel},pants.toml}", "*/BUILD{,.bazel,.pants}"),
  ].map(tidy);
}

/** The root, the members that it declares, and other projects found below it. Examples and fixtures are none. */
export async function findProjects(tree: FileTree): Promise<{ root: Project; members: Project[]; others: Project[] }> {
  const root = projectAt(tree, ".");
  const declared = [...new Set(await declaredFolders(tree))].filter((folder) => tree.filesUnder(folder).length > 0);
  // A root that lists itself beside one member is a project with a helper, not a monorepo.
  const members = declared
    .filter((folder) => folder !== "." || declared.length > 1)
    .map((folder) => projectAt(tree, folder));
  const others: Project[] = [];
  for (const folder of tree.folders) {
    if (/(^|\/)\./.test(folder) || folder.split("/").length > DEEPEST_UNDECLARED || !isSourceFolder(folder)) continue;
    if ([...members, ...others].some((known) => `${folder}/`.startsWith(`${known.folder}/`))) continue;
    const project = projectAt(tree, folder);
    if (project.manifests.length > 0) others.push(project);
  }
  return { root, members, others };
}
