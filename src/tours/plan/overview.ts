import { posix } from "node:path";
import type { CodeSymbol } from "../../repository/languages/common/definitions.ts";
import { isCodeFile } from "../../repository/projects/file-roles.ts";
import type { Module } from "../../repository/sources/import-graph.ts";
import type { Place } from "../format/tour.ts";
import { entryStop, findEntries } from "./entries.ts";
import { matcher } from "./focus.ts";
import { mapStops, type PackageSelection, readmeStop, selectPackages } from "./orientation.ts";
import { type PlanInputs, rankedSymbols, type Stop, samePath, stopAt, stopIn, weightOf } from "./stop.ts";

const UNREACHED = 99;
const UNPARSED_SAMPLE = 500;
// Everything imports these, and they explain little.
const UTILITY_FILE =
  /^(utils?|helpers?|constants?|consts|compat|typing|types|loggers?|logging|errors?|exceptions?|version)$/i;

/** How many imports lie between an entry point and each file. */
function distancesFrom(starts: readonly Module[]): Map<string, number> {
  const distances = new Map(starts.map((module) => [module, 0]));
  for (const [module, distance] of distances)
    for (const used of module.imports) if (!distances.has(used)) distances.set(used, distance + 1);
  return new Map([...distances].map(([{ path }, distance]) => [path, distance]));
}

/** The source files worth a stop, best first: what is used most, bent towards the focus and the persona. */
function rankFiles(inputs: PlanInputs, selection: PackageSelection, distances: ReadonlyMap<string, number>): string[] {
  const { project, graph, focus, persona } = inputs;
  const sought = matcher(persona.seeks ?? []);
  const wanted = project.files.filter((path) => !focus || focus.files.has(path));
  // A repository of nothing but scripts or examples is toured by those.
  const [sources = []] = ["source", "aside", "test", "other", "docs"]
    .map((part) => wanted.filter((path) => project.parts.get(path) === part && !path.startsWith(".")))
    .filter(({ length }) => length > 0);
  const unparsed = new Set(sources.filter((path) => !graph.has(path)).slice(0, UNPARSED_SAMPLE));
  const unparsedShare = unparsed.size / sources.length;

  function score(path: string): number {
    const module = graph.get(path);
    if (!module)
      return unparsed.has(path) ? unparsedShare * Math.log2(1 + (project.read(path)?.length ?? 0) / 1000) : 0;
    const isBarrel =
      module.defines.length === 0 && module.imports.size > 0 && /(index|__init__|mod|lib)\.\w+$/.test(path);
    const size = Math.log2(1.5 + module.length / 1000);
    const use = Math.sqrt(0.3 + weightOf(module.importers) + 0.3 * module.imports.size);
    const nearness = 1 + 1 / (distances.get(path) || UNREACHED);
    const interest = sought(path)
      ? 4
      : module.defines.some(sought)
        ? 2
        : UTILITY_FILE.test(posix.parse(path).name)
          ? 0.6
          : 1;
    const isToured = selection.size === 0 || selection.packages.some((found) => found === project.packageOf(path));
    return use * size * nearness * interest * (isToured ? 1 : 0.5) * (isBarrel ? 0.05 : 1);
  }
  return sources
    .map((path) => ({ path, score: score(path) * (focus?.files.get(path) ?? 1) }))
    .filter(({ score }) => score > 0)
    .sort((a, b) => b.score - a.score)
    .map(({ path }) => path);
}

/** Callers before what they call: each file is followed by the stops that it leads to. */
function inReadingOrder(
  { graph }: PlanInputs,
  entries: readonly string[],
  files: readonly string[],
  distances: ReadonlyMap<string, number>,
): string[] {
  const distance = (path: string): number => distances.get(path) ?? UNREACHED;
  const imports = (user: string, used: string): boolean =>
    graph.get(user)?.imports.has(graph.get(used) as Module) ?? false;
  const ordered = [...entries];
  const left = files.toSorted((a, b) => distance(a) - distance(b));
  while (left.length > 0) {
    const waitingCallers = (path: string): number =>
      left.filter((other) => imports(other, path) && !imports(path, other)).length;
    const cost = (path: string): number => 2 * waitingCallers(path) + Number(!imports(ordered.at(-1) ?? "", path));
    const next = left.reduce((best, path) => (cost(path) < cost(best) ? path : best));
    ordered.push(...left.splice(left.indexOf(next), 1));
  }
  return ordered.slice(entries.length);
}

function testStop({ project, graph, focus }: PlanInputs, toured: readonly string[]): Stop[] {
  const tests = project.files.flatMap((file) => {
    if (project.parts.get(file) !== "test" || !isCodeFile(file)) return [];
    const { name } = posix.parse(file);
    const subjectName = name.replace(/^test_|[._]?(tests?|spec)$/i, "");
    // The name identifies a test from its fixtures and helpers, except in a flat test folder.
    if (subjectName === name && !/^[^/]+\/[^/]+$/.test(file)) return [];
    const namesake = toured.findIndex((path) => posix.parse(path).name === subjectName);
    const covered = toured.filter((path) => graph.get(file)?.imports.has(graph.get(path) as Module));
    const score =
      Math.min(covered.length, 3) + (namesake < 0 ? 0 : 4 + 4 / (1 + namesake)) + (focus?.files.get(file) ?? 0);
    return score > 0 ? [{ file, score, subject: toured[namesake] ?? covered[0] ?? focus?.label }] : [];
  });
  const [best] = tests.sort((a, b) => b.score - a.score);
  return best ? [{ file: best.file, line: 1, why: `Tests ${best.subject}. Show how to run it and add a case.` }] : [];
}

const isWorthAStop = ({ name, owner, kind, line, endLine }: CodeSymbol): boolean =>
  kind !== "value" && name !== owner && !/^__|^constructor$/.test(name) && !(owner && endLine - line < 3);

/** A small repository, or a narrow focus, has more to show than it has files. */
function furtherDefinitions(inputs: PlanInputs, stops: readonly Stop[], count: number): Stop[] {
  if (count <= 0) return [...stops];
  const offers = stops.flatMap((stop) => {
    const { file = "", line } = stop;
    const symbols = rankedSymbols(inputs, file).filter((symbol) => symbol.line !== line && isWorthAStop(symbol));
    return symbols.map((symbol, rank) => ({
      beside: stop,
      symbol,
      worth: (inputs.focus?.files.get(file) ?? 1) / (rank + 1),
    }));
  });
  const chosen = offers.sort((a, b) => b.worth - a.worth).slice(0, count);
  return stops.flatMap((stop) => {
    const added = chosen
      .filter(({ beside }) => beside === stop)
      .map(({ symbol }) => stopAt(stop.file ?? "", symbol, "Another main definition of this file."));
    return [stop, ...added].sort((a, b) => (a.line ?? 0) - (b.line ?? 0));
  });
}

/** A tour of the repository or its focus: a map, the ways in, and the most used definitions. */
export function overviewStops(inputs: PlanInputs, required: readonly Stop[], room: number, least: number): Stop[] {
  const { graph, focus, persona } = inputs;
  const selection = selectPackages(inputs);
  const isFree = (place: Place): boolean => !required.some((stop) => samePath(stop, place));
  let left = room - required.length;
  const take = <T>(items: readonly T[], most: number): T[] => {
    const taken = items.slice(0, Math.max(Math.min(most, left), 0));
    left -= taken.length;
    return taken;
  };

  const allEntries = findEntries(inputs, selection.packages);
  const reach = (file: string): Map<string, number> => distancesFrom([graph.get(file) ?? []].flat());
  const leadsToFocus = ({ file }: { file: string }): boolean =>
    !focus ||
    focus.files.has(file) ||
    (focus.isSubject && [...reach(file).keys()].some((path) => focus.files.has(path)));
  const entries = take(allEntries.slice(0, 20).filter(leadsToFocus).filter(isFree), focus ? 1 : Math.ceil(room / 5));
  const opening = take(focus ? [] : readmeStop(inputs).filter(isFree), 1);
  const map = take(mapStops(inputs, selection).filter(isFree), Math.round(room / 3));
  const entryFiles = entries.map(({ file }) => file);
  const distances = distancesFrom(allEntries.flatMap(({ file }) => graph.get(file) ?? []));
  const ranked = rankFiles(inputs, selection, distances).filter(
    (file) => isFree({ file }) && ![...entries, ...opening, ...map].some((stop) => stop.file === file),
  );
  const tests = take(
    persona.shows?.includes("tests") && left > 2 ? testStop(inputs, ranked.slice(0, left - 1)).filter(isFree) : [],
    1,
  );
  const chosen = take(ranked, left);

  const requiredFiles = required.flatMap(({ file }) => file ?? []);
  const reason = (file: string): string =>
    focus?.isSubject && focus.files.has(file) ? `Concerns ${focus.label}.` : "";
  const ordered = inReadingOrder(inputs, entryFiles, [...chosen, ...requiredFiles], distances);
  const code = [
    ...entries.map((entry) => entryStop(inputs, entry)),
    ...ordered.map((file) => required.find((stop) => stop.file === file) ?? stopIn(inputs, file, reason(file))),
  ];
  const folders = required.filter(({ directory }) => directory);
  return [
    ...opening,
    ...map,
    ...folders,
    ...furtherDefinitions(inputs, code, least - (room - left)),
    ...tests.filter(({ file }) => !chosen.includes(file ?? "")),
  ];
}
