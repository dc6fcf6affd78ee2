import { fold } from "./fold.ts";
import type { Line } from "./lines.ts";
import { ASIDE_END, ASIDE_START, BREAK_HYPHEN, plainText } from "./markers.ts";
import type { Match, Span } from "./match.ts";
import type { ReadingOrder } from "./reading-order.ts";

const ASIDE = new RegExp(`${ASIDE_START}[^${ASIDE_END}]*${ASIDE_END}`, "g");
const BROKEN_WORD = new RegExp(`(\\p{L}+)${BREAK_HYPHEN}(\\p{L}+)`, "gu");

const compounds = new WeakMap<ReadingOrder, Set<string>>();

/** A hyphen at a line's end is taken to be real where the document has the same two words hyphenated within a line. */
function isCompound(order: ReadingOrder, word: string): boolean {
  const pairsIn = ({ folded }: Line): string[] =>
    folded.includes("-") ? [...folded.matchAll(/(\p{L}+-)(?=(\p{L}+))/gu)].map(([, a, b]) => `${a}${b}`) : [];
  const known = compounds.get(order) ?? new Set(order.lines.flatMap(pairsIn));
  compounds.set(order, known);
  return known.has(fold(word));
}

/** The page's own words in these spans, as a person would quote them. */
export function wordsOf(order: ReadingOrder, spans: readonly Span[]): string {
  const pieces = spans.map(({ line, start, end }, at) => {
    const previous = spans[at - 1];
    const joined =
      previous?.line === line ? previous.end === start : /[^ ][-–/]$/.test(plainText(previous?.line.text ?? ""));
    return (joined ? "" : " ") + line.text.slice(start, end);
  });
  const rejoin = (_: string, a: string, b: string): string =>
    /^\p{Lu}\p{Ll}/u.test(b) || isCompound(order, `${a}-${b}`) ? `${a}-${b}` : a + b;
  const text = pieces.join("").replace(ASIDE, " ").replace(BROKEN_WORD, rejoin);
  return plainText(text).replace(/ +/g, " ").trim();
}

const wholeLine = (line: Line): Span => ({ line, start: 0, end: line.text.length });

/** The words just before a match, from its own line and the one that leads to it. */
export function wordsBefore(order: ReadingOrder, [{ line, start }]: Match): string {
  const earlier = order.previous.get(line);
  return wordsOf(order, [...(earlier ? [wholeLine(earlier)] : []), { line, start: 0, end: start }]);
}

/** A match's lines with one more on each side. */
export function linesAround({ previous, next }: ReadingOrder, match: Match): Line[] {
  const lines = match.map(({ line }) => line);
  return [previous.get(match[0].line), ...lines, next.get(lines.at(-1) as Line)?.[0]].filter((line) => !!line);
}

export const passageAround = (order: ReadingOrder, match: Match): string =>
  wordsOf(order, linesAround(order, match).map(wholeLine));
