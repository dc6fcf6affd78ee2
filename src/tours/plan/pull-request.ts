import { type Problem, warning } from "../../base/errors/problem.ts";
import { splitLines } from "../../base/text/lines.ts";
import { clip, plural } from "../../base/text/wording.ts";
import type { Change } from "../../repository/history/changes.ts";
import { type CodeSymbol, qualifiedName } from "../../repository/languages/common/definitions.ts";
import { hasWords } from "../drift/lines.ts";
import { type Part, partOf } from "./project-files.ts";
import { type PlanInputs, type Proposal, type Stop, stopIn, symbolsIn } from "./stop.ts";

const READING_ORDER: Part[] = ["source", "other", "aside", "test", "docs"];
const UNCHANGED_USERS = 2;
const LONGEST_QUOTE = 100;
const COMMENT = /^\s*(\/\/|\/?\*|#(?!\[))/;

const sizeOf = ({ hunks }: Change): number => hunks.reduce((sum, { added, removed }) => sum + added + removed, 0);

/** One stop per changed definition, the largest change first. Changes outside any definition come last. */
function changeStops(inputs: PlanInputs, change: Change): Stop[] {
  const { path: file, kind, from, hunks } = change;
  if (kind === "added") return [stopIn(inputs, file, "A new file.")];
  const renamed = from ? `Renamed from ${from}. ` : "";
  if (hunks.length === 0) return [{ file, line: 1, why: renamed.trim() || "Changed, with no lines to show." }];
  const lines = splitLines(inputs.project.read(file) ?? "");
  const symbols = symbolsIn(inputs, file);
  const groups = new Map<CodeSymbol | undefined, { line: number; added: number; removed: number }>();
  for (const { line: start, added, removed } of hunks) {
    const shown = lines.slice(start - 1, start - 1 + added).findIndex((text) => hasWords(text) && !COMMENT.test(text));
    const line = start + Math.max(shown, 0);
    // Lines removed just below a definition were no part of it.
    const symbol = symbols.findLast((other) => other.line <= line && line + Number(added === 0) <= other.endLine);
    const group = groups.get(symbol) ?? { line, added: 0, removed: 0 };
    const isLargest = added + removed > group.added + group.removed;
    groups.set(symbol, {
      line: isLargest ? line : group.line,
      added: group.added + added,
      removed: group.removed + removed,
    });
  }
  const weight = ([symbol, { added, removed }]: [CodeSymbol | undefined, { added: number; removed: number }]): number =>
    (added + removed) * (symbol ? 1 : 0.2);
  return [...groups]
    .sort((a, b) => weight(b) - weight(a))
    .filter(([symbol], at) => symbol || at === 0)
    .map(([symbol, { line, added, removed }]) => {
      const text = lines[line - 1]?.trim() ?? "";
      const quote = hasWords(text) ? text.slice(0, LONGEST_QUOTE) : undefined;
      const why = `${renamed}${plural(added, "line")} added and ${removed} removed${symbol ? ` in ${symbol.name}` : ""}.`;
      return { file, line, symbol: quote && symbol && qualifiedName(symbol), quote, why };
    });
}

function unchangedUsers(inputs: PlanInputs, changes: readonly Change[]): Stop[] {
  const changed = new Set(changes.map(({ path }) => path));
  const uses = new Map<string, string[]>();
  for (const path of changed)
    for (const { path: user, isProduct, defines } of inputs.graph.get(path)?.importers ?? [])
      if (isProduct && defines.length > 0 && !changed.has(user)) uses.set(user, [...(uses.get(user) ?? []), path]);
  return [...uses]
    .sort((a, b) => b[1].length - a[1].length)
    .slice(0, UNCHANGED_USERS)
    .map(([file, used]) => stopIn(inputs, file, `Unchanged, but depends on ${used.slice(0, 3).join(", ")}.`));
}

/** The changed code with what it builds on first, then its tests and docs, then unchanged code that depends on it. */
export function pullRequestStops(inputs: PlanInputs, all: readonly Change[], room: number): Proposal {
  const { project, graph, focus } = inputs;
  const rank = ({ path }: Change): number => READING_ORDER.indexOf(partOf(path));
  const weight = (change: Change): number =>
    (sizeOf(change) || (change.kind === "added" ? splitLines(project.read(change.path) ?? "").length : 0)) /
    (1 + 2 * rank(change));
  const changes = all
    .filter(
      (change) => project.fileSet.has(change.path) && rank(change) >= 0 && (!focus || focus.files.has(change.path)),
    )
    .map((change) => ({ change, weight: weight(change) }))
    .sort((a, b) => b.weight - a.weight)
    .map(({ change }) => change);
  const kept = changes.slice(0, room);
  const dependencies = ({ path }: Change): number =>
    kept.filter((other) => [...(graph.get(path)?.imports ?? [])].some((used) => used.path === other.path)).length;
  const perFile = kept
    .sort((a, b) => rank(a) - rank(b) || dependencies(a) - dependencies(b))
    .map((change) => changeStops(inputs, change));
  const spare = room - kept.length;
  const further = new Set(
    perFile
      .flatMap((stops) => stops.map((stop, at) => ({ stop, at })).slice(1))
      .sort((a, b) => a.at - b.at)
      .slice(0, spare)
      .map(({ stop }) => stop),
  );
  const stops = perFile.flatMap((list) =>
    list.filter((stop, at) => at === 0 || further.has(stop)).sort((a, b) => (a.line ?? 0) - (b.line ?? 0)),
  );

  const listing = (code: string, what: string, paths: readonly Change[]): Problem[] =>
    paths.length > 0
      ? [
          warning(
            code,
            `${plural(paths.length, "file")} ${what}: ${clip(paths.map(({ path }) => path).join(", "), 600)}`,
          ),
        ]
      : [];
  return {
    stops: [
      ...stops,
      ...unchangedUsers(inputs, kept).filter(({ file }) => !all.some(({ path }) => path === file)),
    ].slice(0, room),
    problems: [
      ...listing(
        "deleted_files",
        "deleted, which no step can open",
        all.filter(({ kind }) => kind === "deleted"),
      ),
      ...listing("changes_left_out", "with smaller changes did not fit", changes.slice(room)),
      ...(changes.length === 0 ? [warning("no_changes", "No file that a tour could show differs from the base.")] : []),
    ],
  };
}
