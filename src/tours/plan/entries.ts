import { posix } from "node:path";
import type { Package } from "../../repository/projects/packages.ts";
import { type PlanInputs, rankedSymbols, type Stop, stopAt } from "./stop.ts";

export interface Entry {
  file: string;
  symbol?: string;
  why: string;
}

const CONVENTIONAL = /(^|\/)(main|app|server|index|program|manage|__main__|application|routes)\.\w+$/i;
const depthOf = (path: string): number => path.split("/").length;

/** Where the program starts: what manifests declare, else `main` functions, else files with the usual names. */
export function findEntries({ project, graph }: PlanInputs, packages: readonly Package[]): Entry[] {
  const declared = packages.flatMap(({ manifest, entries }) =>
    entries.map(({ file, symbol, as }) => ({ file, symbol, why: `Entry point: ${manifest} names it as ${as}.` })),
  );
  const isChosen = (path: string): boolean => [undefined, ...packages].includes(project.packageOf(path));
  const mains = [...graph.values()]
    // Python modules often end in a small self-test, which is no way into a package that declares one.
    .filter(
      ({ path, isProduct, hasMain }) =>
        hasMain &&
        isProduct &&
        (isChosen(path) || declared.length === 0) &&
        !(path.endsWith(".py") && declared.length > 0),
    )
    .sort(
      (a, b) =>
        Number(isChosen(b.path)) - Number(isChosen(a.path)) ||
        b.imports.size - a.imports.size ||
        depthOf(a.path) - depthOf(b.path),
    )
    .map(({ path }) => ({ file: path, symbol: "main", why: "Entry point: the program starts here." }));
  const conventional = project.sources
    .filter((path) => CONVENTIONAL.test(path) && depthOf(path) <= 3 && isChosen(path))
    .sort((a, b) => depthOf(a) - depthOf(b))
    .map((file) => ({ file, symbol: "main", why: "By its name, an entry point." }));
  const entries: Entry[] = declared.length + mains.length > 0 ? [...declared, ...mains] : conventional;
  return entries.filter(({ file }, at) => entries.findIndex((other) => other.file === file) === at);
}

export function entryStop(inputs: PlanInputs, { file, symbol, why }: Entry): Stop {
  const symbols = rankedSymbols(inputs, file);
  const namesake = symbols.find(({ name }) => name === posix.parse(file).name);
  const used = symbols.find(({ name }) => inputs.graph.get(file)?.users.has(name));
  const found = symbols.find(({ name }) => name === symbol) ?? namesake ?? used;
  return stopAt(file, found, why);
}
