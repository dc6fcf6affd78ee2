import { posix } from "node:path";
import { groupBy } from "../../base/data/groups.ts";
import { escapeMarkdown, markdownTable } from "../../base/text/markdown.ts";
import { plural } from "../../base/text/wording.ts";
import { readChurn } from "../../repository/history/churn.ts";
import type { Location } from "../citations/citations.ts";
import { itemsUnder } from "../documents/items.ts";
import { patternDecisions } from "../gate/explore.ts";
import { documentsOf, PHASES } from "../gate/gates.ts";
import { findingsOf, HEADINGS, iterationsOf } from "../run/iterations.ts";
import type { Run } from "../run/run.ts";
import { functionsOf, memberOf, type SourceFunction } from "./functions.ts";
import { type Lead, MOST_LEADS, type StrategyLeads } from "./lead.ts";
import { type MeasuredFile, measure, measureSources, weightOf } from "./source-files.ts";

const MAPPED_FOLDERS = 30;
const SHOWN_FUNCTIONS = 4;

type Cited = ReadonlyMap<string, readonly Location[]>;

function citedLines(locations: readonly Location[] = []): number {
  let [count, reached] = [0, 0];
  for (const { first, last } of locations.toSorted((a, b) => a.first - b.first)) {
    count += Math.max(last - Math.max(first - 1, reached), 0);
    reached = Math.max(reached, last);
  }
  return count;
}

function coverageMap(files: readonly MeasuredFile[], cited: Cited): string {
  const rows = [...groupBy(files, ({ path }) => [posix.dirname(path)])].map(([folder, own]) => {
    const total = (count: (file: MeasuredFile) => number): number => own.reduce((sum, file) => sum + count(file), 0);
    const counts = [own.length, total(({ path }) => Number(cited.has(path)))];
    return {
      folder,
      counts,
      lines: total(({ lines }) => lines),
      seen: total(({ path }) => citedLines(cited.get(path))),
    };
  });
  const largest = rows.sort((a, b) => b.lines - a.lines).slice(0, MAPPED_FOLDERS);
  const headings = ["Folder", "Files", "Files cited", "Lines of code", "Lines cited"];
  const table = markdownTable(
    headings,
    largest.map(({ folder, counts, lines, seen }) => [folder, ...counts, lines, seen]),
  );
  return rows.length > largest.length ? `${table}\n\nThese are the largest of ${rows.length} folders.` : table;
}

function thinSpots(run: Run): string[] {
  const iterations = iterationsOf(run.folder);
  const places = run.citations.locations.bind(run.citations);
  const spots = {
    "Findings that cite one place or none": iterations.flatMap(findingsOf).filter((one) => places(one).length < 2),
    "Risks never traced to code": iterations
      .flatMap(({ document }) => itemsUnder(document, HEADINGS.risks))
      .filter((one) => places(one).length === 0),
    "Patterns that were skipped": patternDecisions(iterations[0].document).flatMap(({ passage, decision }) =>
      decision === "SKIP" ? [passage] : [],
    ),
  };
  const lines = Object.entries(spots).flatMap(([label, passages]) => {
    const titles = passages.slice(0, 8).map(({ title }) => `  - ${escapeMarkdown(title.slice(0, 100))}`);
    return titles.length > 0 ? [`- ${label}:`, ...titles] : [];
  });
  return lines.length > 0 ? ["### Thin spots", lines.join("\n")] : [];
}

function leadFor(
  file: MeasuredFile,
  functions: readonly SourceFunction[],
  locations: readonly Location[],
  commits: number,
) {
  const isCited = ({ line, endLine }: SourceFunction): boolean =>
    locations.some(({ first, last }) => first <= endLine && line <= last);
  const outermost = functions.filter(
    (inner) => !functions.some((outer) => outer.line < inner.line && inner.endLine <= outer.endLine),
  );
  const weighed = outermost.map((one) => ({ one, weight: weightOf(measure(one.code)) }));
  const unread = weighed.filter(({ one }) => !isCited(one)).sort((a, b) => b.weight - a.weight);
  const total = (list: typeof weighed): number => list.reduce((sum, { weight }) => sum + weight, 0);
  const unreadShare = weighed.length > 0 ? total(unread) / total(weighed) : 1 - citedLines(locations) / file.lines;
  const state =
    locations.length === 0
      ? "never cited"
      : weighed.length > 0
        ? `${unread.length} of ${plural(weighed.length, "function")} never cited`
        : `${plural(citedLines(locations), "line")} cited`;
  const history = commits > 0 ? `, ${plural(commits, "recent commit")}` : "";
  const lead: Lead = {
    kind: locations.length === 0 ? "uncited_file" : "partly_cited_file",
    title: file.path,
    file: file.path,
    line: unread[0]?.one.line,
    why: `${state}; ${plural(file.lines, "line")} of code, ${plural(file.branches, "branch", "branches")}${history}`,
    members: unread.slice(0, SHOWN_FUNCTIONS).map(({ one }) => memberOf(one)),
  };
  // Someone has at least opened a file that is cited.
  return { lead, share: locations.length === 0 ? 1 : unreadShare / 2 };
}

/** The code that no document of the run has cited, by size, branching and churn. */
export async function gapLeads(run: Run, sources: readonly string[]): Promise<StrategyLeads> {
  const documents = [...PHASES, "iteration" as const].flatMap((stage) => documentsOf(run.folder, stage));
  const cited = groupBy(
    documents.flatMap(({ whole }) => run.citations.locations(whole)),
    ({ path }) => [path],
  );
  const [churn, files] = await Promise.all([readChurn(run.context), measureSources(run, sources)]);
  const scoreOf = (file: MeasuredFile): number => weightOf(file) * (1 + Math.log2(1 + (churn.get(file.path) ?? 0)) / 2);
  const bestCase = (file: MeasuredFile): number => scoreOf(file) / (cited.has(file.path) ? 2 : 1);
  // Only the files that can still rank are parsed.
  const best = files.sort((a, b) => bestCase(b) - bestCase(a)).slice(0, 2 * MOST_LEADS);
  const parsed = await functionsOf(
    run,
    best.map(({ path }) => path),
  );
  const functions = groupBy(parsed.functions, ({ path }) => [path]);
  const scored = best.map((file) => {
    const { lead, share } = leadFor(
      file,
      functions.get(file.path) ?? [],
      cited.get(file.path) ?? [],
      churn.get(file.path) ?? 0,
    );
    return { lead, score: share * scoreOf(file) };
  });
  const leads = scored
    .filter(({ score }) => score > 0)
    .sort((a, b) => b.score - a.score)
    .map(({ lead }) => lead);
  return {
    leads: leads.slice(0, MOST_LEADS),
    notes: ["### Coverage map", coverageMap(files, cited), ...thinSpots(run)],
    problems: parsed.problems,
  };
}
