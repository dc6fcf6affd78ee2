import * as z from "zod";
import type { Document, Passage } from "../documents/document.ts";
import type { RunFolder } from "../documents/folder.ts";
import { itemsOf, itemsUnder } from "../documents/items.ts";
import { readStateComments } from "../documents/state-comments.ts";

export const STRATEGIES = ["gap", "unfiltered", "parity", "adversarial"] as const;
export type Strategy = (typeof STRATEGIES)[number];

export const PLAN = "ITERATION_PLAN.md";
export const MERGED = "EXPLORATION_MERGED.md";

const startSchema = z.object({
  iteration: z.int(),
  strategy: z.enum(STRATEGIES),
  /** The strategies that were asked for together, and those of them still to come. */
  sequence: z.array(z.enum(STRATEGIES)),
  queue: z.array(z.enum(STRATEGIES)),
  bugs_before: z.array(z.string()),
});
export type IterationStart = z.output<typeof startSchema>;

/** One round of exploration. The baseline is number 1. */
export interface Iteration {
  number: number;
  strategy?: Strategy;
  /** Absent for a round that Plumbline did not start. */
  start?: IterationStart;
  name: string;
  document: Document;
  /** As in `[Iteration 2: gap]`. */
  tag: string;
}

const explorationName = (number: number): string => (number === 1 ? "EXPLORATION.md" : `EXPLORATION_ITER${number}.md`);

function statedStrategy(folder: RunFolder, number: number, isLatest: boolean): Strategy | undefined {
  const names = STRATEGIES.join("|");
  const tagged = new RegExp(`Iteration ${number}\\W{1,5}(${names})\\b`, "i");
  const named = new RegExp(`\\b(${names})\\b`, "i");
  const found =
    tagged.exec(`${folder.text(PLAN)}\n${folder.text(MERGED)}`) ??
    named.exec(folder.document(explorationName(number)).lines.slice(0, 5).join("\n")) ??
    (isLatest ? named.exec(folder.text(PLAN) ?? "") : null);
  return found?.[1]?.toLowerCase() as Strategy | undefined;
}

/** The baseline and every iteration that has a file or was started, in order. */
export function iterationsOf(folder: RunFolder): [Iteration, ...Iteration[]] {
  const starts = readStateComments(folder.text(PLAN) ?? "", "iteration", startSchema);
  const written = folder.list(".", /^EXPLORATION_ITER[1-9]\d*\.md$/).map((name) => Number(/\d+/.exec(name)));
  const numbers = [...new Set([1, ...written, ...starts.map(({ iteration }) => iteration)])].sort((a, b) => a - b);
  return numbers.map((number) => {
    const start = starts.findLast(({ iteration }) => iteration === number);
    const strategy =
      number === 1 ? undefined : (start?.strategy ?? statedStrategy(folder, number, number === numbers.at(-1)));
    const name = explorationName(number);
    const tag = `[Iteration ${number}${strategy ? `: ${strategy}` : ""}]`;
    return { number, strategy, start, name, document: folder.document(name), tag };
  }) as [Iteration, ...Iteration[]];
}

export const latestIteration = (folder: RunFolder): Iteration => iterationsOf(folder).at(-1) as Iteration;

export const HEADINGS = {
  findings: /^(\d+\W+)?(open exploration |new |unfiltered |discrepancy |adversarial )?findings\b|^discrepancies/i,
  risks: /^(\d+\W+)?quality risks/i,
  matrix: /^(\d+\W+)?pattern applicability/i,
  deepDive: /^(\d+\W+)?pattern deep[ -]dive\b/i,
  candidates: /^(?!.*demoted).*\b(candidate bugs|bug candidates)|^(new )?candidates\b/i,
  requirements: /derived requirements|requirements derived|testable requirements/i,
  groups: /^(\d+\W+)?parallel (groups|paths)/i,
  comparisons: /^(\d+\W+)?(pairwise )?comparisons/i,
  demoted: /^demoted candidates/i,
};

/** An iteration may be a flat list with no headings at all. */
export function findingsOf({ document, number }: Iteration): Passage[] {
  if (number === 1 || document.section(HEADINGS.findings)) return itemsUnder(document, HEADINGS.findings);
  const others = Object.values(HEADINGS).flatMap((heading) => document.sections(heading));
  const top = document.sections().find(({ level, end }) => level === 1 && end === document.lines.length);
  return itemsOf(top ?? { ...document.whole, start: -1 }).filter(
    (item) => !others.some(({ start, end }) => item.start >= start && item.start < end),
  );
}

/** Without a list of its own, each finding of an iteration is a candidate. */
export const candidateItemsOf = (iteration: Iteration): Passage[] =>
  iteration.number === 1 || iteration.document.section(HEADINGS.candidates)
    ? itemsUnder(iteration.document, HEADINGS.candidates)
    : findingsOf(iteration);
