import { distance } from "fastest-levenshtein";
import { foldPhrase, UNSPACED } from "./fold.ts";
import type { Line } from "./lines.ts";
import { BREAK_HYPHEN, MAYBE_SPACE } from "./markers.ts";
import type { Match, Span } from "./match.ts";
import { linesAround, wordsOf } from "./passages.ts";
import type { ReadingOrder } from "./reading-order.ts";

export interface Passage {
  page: number;
  text: string;
}

const GRAM = 4;
const CANDIDATES = 8;
const SLACK_WORDS = 3;
const WORD = new RegExp(`${UNSPACED.source}|(?:(?!${UNSPACED.source})[^ ${MAYBE_SPACE}])+`, "gu");

const lettersOf = (folded: string): string => folded.replace(/[ \p{Cc}]/gu, "");

/** This line and those that follow it in reading order, until they hold `length` characters after the first. */
function linesFrom(order: ReadingOrder, first: Line, length: number): Line[] {
  const lines = [first];
  for (let held = 0, line = order.next.get(first)?.[0]; line && held < length; line = order.next.get(line)?.[0]) {
    lines.push(line);
    held += line.text.length;
  }
  return lines;
}

/** The lines from which the most of a phrase can be read, by the runs of characters that they share with it. */
function likelyStarts(order: ReadingOrder, wanted: string): Line[] {
  const length = wanted.length > 2 * GRAM ? GRAM : Math.min(2, wanted.length);
  const grams = new Map<string, number>();
  for (let at = 0; at + length <= wanted.length; at++) grams.set(wanted.slice(at, at + length), at);
  const shared = new Map<Line, number[]>();
  for (const line of order.lines) {
    const letters = lettersOf(line.folded);
    const found: number[] = [];
    for (let at = 0; at + length <= letters.length; at++) {
      const gram = grams.get(letters.slice(at, at + length));
      if (gram !== undefined) found.push(gram);
    }
    if (found.length > 0) shared.set(line, found);
  }
  const scored = [...shared].map(([line, own]) => {
    const window = linesFrom(order, line, wanted.length).flatMap((each) => shared.get(each) ?? []);
    return { line, score: new Set(window).size + new Set(own).size / grams.size };
  });
  return scored
    .sort((a, b) => b.score - a.score)
    .slice(0, CANDIDATES)
    .map(({ line }) => line);
}

/** Whole words, so that a passage can be used as an anchor. One that is broken over two lines has two spans. */
function wordsIn(lines: readonly Line[]): Span[][] {
  const words: Span[][] = [];
  for (const [at, line] of lines.entries())
    for (const { 0: word, index } of line.text.matchAll(WORD)) {
      const span = { line, start: index, end: index + word.length };
      if (index === 0 && lines[at - 1]?.text.endsWith(BREAK_HYPHEN)) words.at(-1)?.push(span);
      else words.push([span]);
    }
  return words;
}

/** The run of words that the fewest edits turn into `wanted`. */
function closestRun(order: ReadingOrder, words: Span[][], wanted: string): { edits: number; spans: Span[] } {
  const letters = words.map((spans) => lettersOf(foldPhrase(wordsOf(order, spans))));
  const edits = (start: number, end: number): number => distance(wanted, letters.slice(start, end).join(""));
  let best = { edits: Infinity, start: 0, end: 0 };
  const consider = (start: number, end: number): void => {
    const count = start >= 0 && start < end && end <= words.length ? edits(start, end) : Infinity;
    if (count < best.edits) best = { edits: count, start, end };
  };
  for (let start = 0; start < words.length; start++) {
    let end = start;
    for (let held = 0; end < words.length && held < wanted.length; end++) held += letters[end]?.length ?? 0;
    consider(start, end);
    consider(start, end - 1);
  }
  const rough = best;
  for (let start = rough.start - SLACK_WORDS; start <= rough.start + SLACK_WORDS; start++)
    for (let end = rough.end - SLACK_WORDS; end <= rough.end + SLACK_WORDS; end++) consider(start, end);
  return { edits: best.edits, spans: words.slice(best.start, best.end).flat() };
}

function passageOf(order: ReadingOrder, spans: readonly Span[]): Passage | undefined {
  return spans[0] && { page: spans[0].line.page, text: wordsOf(order, spans) };
}

/** The whole words that a match lies within. */
export function enclosingPassage(order: ReadingOrder, match: Match): Passage | undefined {
  const touches = ({ line, start, end }: Span): boolean =>
    match.some((span) => span.line === line && span.start < end && start < span.end);
  const words = wordsIn(linesAround(order, match)).filter((spans) => spans.some(touches));
  return passageOf(order, words.flat());
}

/**
 * The real passage most like a phrase that was not found, and whether at least half of it agrees.
 * Of two equally like it, the one on a `preferred` page.
 */
export function nearestPassage(
  order: ReadingOrder,
  phrase: string,
  preferred: readonly number[],
): { nearest?: Passage; close: boolean } {
  const wanted = lettersOf(foldPhrase(phrase));
  const runs = likelyStarts(order, wanted).map((line) => {
    const lines = linesFrom(order, order.previous.get(line) ?? line, line.text.length + 1.5 * wanted.length);
    const run = closestRun(order, wordsIn(lines), wanted);
    return { spans: run.spans, cost: run.edits + (preferred.includes(line.page) ? 0 : 0.25) };
  });
  const { spans = [], cost = Infinity } = runs.sort((a, b) => a.cost - b.cost)[0] ?? {};
  return { nearest: passageOf(order, spans), close: cost <= wanted.length / 2 };
}
