import { posix } from "node:path";
import type { Problem } from "../../base/errors/problem.ts";
import { splitLines } from "../../base/text/lines.ts";
import { plural } from "../../base/text/wording.ts";
import { slugOf } from "../../base/text/words.ts";
import { type CodeSymbol, qualifiedName } from "../../repository/languages/common/definitions.ts";
import { isCodeFile } from "../../repository/projects/file-roles.ts";
import type { ImportGraph, Module } from "../../repository/sources/import-graph.ts";
import { guessSymbols } from "../../repository/sources/symbols.ts";
import type { Place } from "../format/tour.ts";
import { type Focus, matcher } from "./focus.ts";
import type { Persona } from "./intent.ts";
import type { ProjectFiles } from "./project-files.ts";

/** Its place can go to `tour_write` as it is. */
export interface Stop extends Place {
  symbol?: string;
  quote?: string;
  why: string;
}

export interface Proposal {
  stops: Stop[];
  problems: Problem[];
}

/** All that is known of the repository and the reader when stops are chosen. */
export interface PlanInputs {
  project: ProjectFiles;
  graph: ImportGraph;
  persona: Persona;
  focus?: Focus;
}

const OUTSIDE_USE = 0.2;
// Past this many users, more say nothing: it is often one small type that fifty translations import.
const WIDE_USE = 12;

/** Use by tests and examples shows what a library is for, but counts less than use by the code itself. */
export function weightOf(users: ReadonlySet<Module> | undefined): number {
  let weight = 0;
  for (const { isProduct } of users ?? []) weight += isProduct ? 1 : OUTSIDE_USE;
  return weight;
}

/** What a file defines for the product. */
export function symbolsIn({ project, graph }: PlanInputs, file: string): CodeSymbol[] {
  const lines = splitLines(project.read(file) ?? "");
  const symbols = graph.get(file)?.symbols ?? (isCodeFile(file) ? guessSymbols(lines) : []);
  return symbols.filter(({ kind, line }) => kind !== "value" || !/= require\(/.test(lines[line - 1] ?? ""));
}

/** A file's definitions, with the one that a reader should see first at the front. */
export function rankedSymbols(inputs: PlanInputs, file: string): CodeSymbol[] {
  const { graph, focus, persona, project } = inputs;
  const { users, defines = [] } = graph.get(file) ?? {};
  const sought = matcher(persona.seeks ?? []);
  const lines = focus?.isSubject ? splitLines(project.read(file) ?? "") : [];
  const plain = (name: string): string => slugOf(name).replaceAll("-", "");
  const score = ({ name, owner, kind, line, endLine }: CodeSymbol): number => {
    // A Ruby class stands inside its module, and is still what other files use.
    const isMember = owner !== undefined && !(kind === "type" && defines.includes(name));
    const use = isMember ? 0 : Math.min(weightOf(users?.get(name)), WIDE_USE);
    const isNamesake = !isMember && plain(name) === plain(posix.parse(file).name);
    const isMinor = isMember || name.startsWith("_");
    const size = Math.log2(2 + endLine - line) * (kind === "value" ? 0.5 : 1) * (isMinor ? 0.4 : 1);
    const mentions = kind === "function" && focus ? lines.slice(line - 1, endLine).filter(focus.fits).length : 0;
    const interest = focus?.fits(name) ? 10 : sought(name) ? 3 : 1 + Math.min(mentions, 5);
    return (0.5 + use) * size * (isNamesake ? 3 : 1) * interest;
  };
  return symbolsIn(inputs, file)
    .map((symbol) => ({ symbol, score: score(symbol) }))
    .sort((a, b) => b.score - a.score)
    .map(({ symbol }) => symbol);
}

export const samePath = (a: Place, b: Place): boolean => a.file === b.file && a.directory === b.directory;

export const stopAt = (file: string, symbol: CodeSymbol | undefined, why: string): Stop => ({
  file,
  line: symbol?.line ?? 1,
  symbol: symbol && qualifiedName(symbol),
  why,
});

/** How much a definition, or else its file, is used. Empty if it is not. */
function usage({ graph }: PlanInputs, file: string, symbol?: CodeSymbol): string {
  const module = graph.get(file);
  const users = symbol && (!symbol.owner || symbol.kind === "type") ? module?.users.get(symbol.name)?.size : undefined;
  if (users) return `${symbol?.name} is used by ${plural(users, "file")}.`;
  return module?.importers.size ? `The file is imported by ${plural(module.importers.size, "file")}.` : "";
}

/** A stop at the most important definition of a file. */
export function stopIn(inputs: PlanInputs, file: string, why = ""): Stop {
  const [symbol] = rankedSymbols(inputs, file);
  return stopAt(
    file,
    symbol,
    `${why} ${usage(inputs, file, symbol)}`.trim() || "Chosen for its size: no import of it was found.",
  );
}
