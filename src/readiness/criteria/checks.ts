import { plural } from "../../base/text/wording.ts";
import { commandsFor, type Job, placeholderFor, type Repository } from "../../repository/projects/repository.ts";
import { withoutComments } from "../../repository/projects/script-text.ts";
import type { Project } from "../../repository/projects/workspaces.ts";
import type { Area } from "../config/areas.ts";
import {
  areAccurate,
  areConsistent,
  configuredFolders,
  hasAreaInstructions,
  hasInstructions,
  hasSkills,
  skillFiles,
} from "./agent-files.ts";
import { ciRuns, pipelines } from "./commands.ts";
import { bySignals, findSignal } from "./signals.ts";
import { fail, type Purpose, pass, type Rule, skip, type Verdict } from "./table.ts";

type Check = (repository: Repository, rule: Rule, project: Project) => Promise<Verdict> | Verdict;

const hasCommand =
  (job: Job): Check =>
  (repository, _rule, project) => {
    const [way] = [project, repository.root].flatMap((place) => commandsFor(job, place, repository));
    if (way) return pass(`\`${way.command}\``, ...way.evidence);
    const placeholder = placeholderFor(job, repository.tasks.get(project.folder) ?? []);
    if (placeholder) return fail(`\`${placeholder.command}\` is only a placeholder.`, placeholder.file);
    const manifests = project.manifests.map(({ path }) => path);
    if (job === "build" && manifests.length > 0 && project.manifests.every(({ ecosystem }) => ecosystem.interpreted))
      return skip("Its code runs as it is, and declares no package to build.", ...manifests);
    return fail(
      job === "test" ? "No task runs tests, and no standard runner finds any." : "No task builds it.",
      ...manifests,
    );
  };

const lockfile: Check = async (repository, rule) => {
  const { tree, root, apps, projects } = repository;
  const verdict = await bySignals(rule, repository, ".");
  if (verdict.status === "pass") return verdict;
  const pinned = projects
    .flatMap(({ folder }) => tree.match(["requirements.txt", "requirements/{base,main,prod}*.txt"], folder))
    .find((path) => {
      const requirements = withoutComments(tree.text(path)).match(/^\w.*/gm);
      return requirements?.every((line) => /==|@ /.test(line));
    });
  if (pinned) return pass(`${pinned} pins every version.`, pinned);
  const manifests = [root, ...apps].flatMap((project) => project.manifests);
  const needsNone = manifests.every(
    ({ path, ecosystem }) => ecosystem.pinsVersions || (ecosystem.id === "go" && !/^require\b/m.test(tree.text(path))),
  );
  return manifests[0] && needsNone
    ? skip(`${manifests[0].ecosystem.name} fixes versions without a lockfile here.`, manifests[0].path)
    : verdict;
};

const tours: Check = async ({ tree }) => {
  const none = skip("There are no code tours.");
  if (!tree.files.some((path) => path.endsWith(".tour"))) return none;
  const { tourFreshness } = await import("../../tours/index.ts");
  const context = { ...tree.context, workspace: tree.workspace };
  const { fresh, tours: all, stale, steps, staleSteps, driftChecked } = await tourFreshness(context);
  if (all.length === 0) return none;
  if (!fresh || steps === 0)
    return fail(`A tour has errors, or steps that drifted (${staleSteps} of ${steps}).`, ...stale);
  return pass(
    `${plural(steps, "step")} checked${driftChecked ? "" : ", though not for drift, which needs git's history"}.`,
    ...all,
  );
};

const governance: Check = async ({ tree }) => {
  const isThere = tree.match(["governance-policy.{yaml,yml}"]).length > 0;
  const health =
    isThere && (await import("../../policy/index.ts")).testRepositoryPolicy(tree.workspace, tree.context.env);
  if (!health) return skip("There is no governance policy.");
  const { file, fault, tests, failed } = health;
  if (fault || tests === 0) return fail(fault ?? "The policy has no tests.", file);
  return (failed > 0 ? fail : pass)(`${tests - failed} of ${plural(tests, "test")} passed.`, file);
};

const CHECKS: Record<string, Check> = {
  build: hasCommand("build"),
  test: hasCommand("test"),
  lockfile,
  tours,
  governance,
  instructions: hasInstructions,
  consistency: areConsistent,
  accuracy: areAccurate,
  skills: hasSkills,
  areaInstructions: (repository, _rule, area) => hasAreaInstructions(repository, area as Area),
  ciRuns: (repository, { runs }) => ciRuns(runs as Purpose, repository),
  ci({ tree }) {
    const files = pipelines(tree);
    return files.length > 0
      ? pass(`${plural(files.length, "pipeline")}.`, ...files)
      : fail("No pipeline with steps was found.");
  },
  async agents(repository, rule) {
    const folders = configuredFolders(repository.tree, "chat.agentFilesLocations");
    const configured = await findSignal(repository.tree, [{ files: ["**/*.md"] }], folders);
    return configured.status === "pass" ? configured : bySignals(rule, repository, ".");
  },
  async validSkills({ tree }) {
    const files = skillFiles(tree);
    return files.length > 0 ? (await import("./skills.ts")).validateSkills(tree, files) : skip("There are no skills.");
  },
};

/** One rule's verdict on the repository, or on one of its apps or areas. */
export async function judge(rule: Rule, repository: Repository, project = repository.root): Promise<Verdict> {
  if (rule.onlyWith && !repository.tree.isFile(rule.onlyWith)) return skip(`There is no ${rule.onlyWith}.`);
  const check = rule.check && CHECKS[rule.check];
  return check ? check(repository, rule, project) : bySignals(rule, repository, project.folder);
}
