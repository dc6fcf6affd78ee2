import { posix } from "node:path";
import { countEach } from "../../base/data/groups.ts";
import { plural } from "../../base/text/wording.ts";
import type { Package } from "../../repository/projects/packages.ts";
import type { PlanInputs, Stop } from "./stop.ts";

const TOURED_PACKAGES = 3;
const WORKSPACE_FILES = ["pnpm-workspace.yaml", "go.work", "settings.gradle", "settings.gradle.kts", "lerna.json"];
const BUILD_FILES = ["Makefile", "CMakeLists.txt", "Dockerfile"];

export interface PackageSelection {
  /** The packages that the tour visits. In a monorepo, the few that matter most. */
  packages: Package[];
  /** How many packages a monorepo has; 0 for any other repository. */
  size: number;
}

const sourcesOf = ({ project, focus }: PlanInputs): string[] =>
  project.sources.filter((path) => !focus || focus.files.has(path));

export function selectPackages(inputs: PlanInputs): PackageSelection {
  const { project, graph } = inputs;
  const populated = countEach(project.sources.map(project.packageOf));
  if (populated.size < 2)
    return {
      packages: project.packages.filter((found) => populated.has(project.packageOf(found.manifest) as Package)),
      size: 0,
    };
  const sizes = countEach(sourcesOf(inputs).map(project.packageOf));
  const crossings = [...graph.values()].flatMap(({ path, isProduct, imports }) => {
    const own = project.packageOf(path);
    return isProduct
      ? [...new Set([...imports].map((used) => project.packageOf(used.path)))].filter((other) => other !== own)
      : [];
  });
  const used = countEach(crossings);
  const runs = ({ entries }: Package): boolean => entries.some(({ library }) => !library);
  const score = (found: Package): number =>
    ((sizes.get(found) ?? 0) + 2 * (used.get(found) ?? 0)) *
    (runs(found) ? 5 : found.entries.length > 0 || used.has(found) ? 1 : 0.3);
  const ranked = [...sizes.keys()].sort((a, b) => score(b) - score(a));
  const packages = ranked.slice(0, TOURED_PACKAGES).filter((found) => 20 * score(found) > score(ranked[0] as Package));
  return { packages: packages.sort((a, b) => Number(runs(b)) - Number(runs(a))), size: populated.size };
}

/** The folders that hold most of the code, from the first level at which it branches. */
function mainFolders(sources: readonly string[], count: number): Stop[] {
  const under = (folder: string): string[] => sources.filter((path) => path.startsWith(folder));
  const childrenOf = (folder: string): [string, number][] =>
    [...countEach(under(folder).map((path) => /^[^/]+\//.exec(path.slice(folder.length))?.[0]))]
      .map(([name, size]): [string, number] => [folder + name, size])
      .sort((a, b) => b[1] - a[1]);
  let trunk = "";
  for (let [child] = childrenOf(""); child && child[1] >= 0.85 * sources.length; [child] = childrenOf(trunk))
    trunk = child[0];
  const branches = childrenOf(trunk).filter(([, size]) => size > 1);
  const holdsMuchItself =
    trunk && 2 * under(trunk).filter((path) => `${posix.dirname(path)}/` === trunk).length > sources.length;
  const folders =
    holdsMuchItself || (trunk && branches.length === 0)
      ? [[trunk, under(trunk).length] as const, ...branches]
      : branches;
  return folders.slice(0, count).map(([folder, size]) => ({
    directory: folder.slice(0, -1),
    why: `Holds ${size === sources.length ? "all" : size} of the ${plural(sources.length, "source file")}.`,
  }));
}

export function readmeStop({ project }: PlanInputs): Stop[] {
  const [listed] = project.files
    .filter((path) => /^(\.github\/|docs\/)?readme(\.\w+)?$/i.test(path))
    .sort((a, b) => a.length - b.length);
  // A monorepo's own README is often a link to that of its main package.
  const file = listed ?? project.linkedReadme;
  return file ? [{ file, line: 1, why: "Open here: say what the project is and whom the tour is for." }] : [];
}

/** The stops that come before any code, most needed first. */
export function mapStops(inputs: PlanInputs, { packages, size }: PackageSelection): Stop[] {
  const { project, persona, focus } = inputs;
  const fileStop = (file: string | undefined, why: string): Stop[] => (file ? [{ file, line: 1, why }] : []);
  const shows = (kind: "manifest" | "contributing"): boolean => !focus && (persona.shows?.includes(kind) ?? false);
  const rootManifests = [packages, project.packages]
    .flat()
    .filter(({ folder }) => folder === ".")
    .map(({ manifest }) => manifest);
  const manifest = [...(size > 0 ? WORKSPACE_FILES : []), ...rootManifests, ...BUILD_FILES].find((path) =>
    project.fileSet.has(path),
  );
  const guide = project.files.find((path) => /^(\.github\/|docs\/)?contributing(\.\w+)?$/i.test(path));
  const packageStops = packages
    .filter(({ folder }) => folder !== ".")
    .map(({ folder, name }) => ({
      directory: folder,
      why: `The package ${name}, one of ${size}. Name those that the tour leaves out.`,
    }));
  if (focus && !focus.isSubject) return [];
  const folders =
    size > 0 && packageStops.length > 0
      ? packageStops
      : mainFolders(sourcesOf(inputs), focus ? 0 : (persona.folders ?? 0) || (inputs.graph.size === 0 ? 2 : 0));
  return [
    ...fileStop(shows("contributing") ? guide : undefined, "The rules for a change."),
    ...fileStop(
      shows("manifest") ? manifest : undefined,
      size > 0 ? `Ties the ${size} packages together.` : "How it is built and run, and what it depends on.",
    ),
    ...folders,
  ];
}
