import type { Box, Turns } from "../pdf/geometry.ts";
import type { Glyph } from "../pdf/glyphs.ts";
import { fold, UNSPACED } from "./fold.ts";
import { ASIDE_END, ASIDE_START, BREAK_HYPHEN, GROUP_SPACE, MAYBE_SPACE } from "./markers.ts";

/** A run of text on one baseline. A wide gap ends it, so a table row is several. */
export interface Line {
  page: number;
  /** With the markers of `markers.ts`. */
  text: string;
  folded: string;
  /** The left and right edge of each character of `text`. */
  edges: Float32Array;
  /** On the page as turned by `turns`. */
  box: Box;
  baseline: number;
  size: number;
  turns: Turns;
  slanted: boolean;
}

const SIZE_TOLERANCE = 0.04;
// Distances are in ems.
const [ASCENT, DESCENT] = [0.82, 0.24];
const WIDEST_SPACE = 1.3;
const [NARROW_GAP, WIDE_GAP, WIDEST_GROUP_SPACE] = [0.08, 0.2, 0.36];

const COMBINING = "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030A\u030B\u030C\u0327\u0328";
const COMBINING_ACCENTS = new Map([..."`´ˆ˜¯˘˙¨˚˝ˇ¸˛"].map((accent, at) => [accent, COMBINING.charAt(at)]));
const RIGHT_TO_LEFT = /[\p{sc=Hebrew}\p{sc=Arabic}]/u;
const LETTER_SPACED = /(?<!\S)\p{L}(?: \p{L}){3,}(?!\p{L})/gu;

const WORD = new RegExp(`${UNSPACED.source}{2}|\\p{L}{2,}`, "gu");
// Word draws bullets with a symbol font, whose characters have no meaning of their own.
const SYMBOL_BULLET = /^[\uE000-\uF8FF](?= |$)/;
const GROUPED_NUMBER = /(?<![\p{L}\d.,])[1-9]\d{0,2}(?: \d{3})+(?!\d)/gu;

const gapBetween = (a: Glyph, b: Glyph): number =>
  Math.max(b.left - a.right, a.left - b.right) / Math.max(a.size, b.size);

/** TeX draws an accent as a character of its own, over the letter before or after it. */
function combineAccents(glyphs: Glyph[]): Glyph[] {
  return glyphs.filter((glyph, at) => {
    const accent = COMBINING_ACCENTS.get(glyph.char);
    if (!accent) return true;
    const middle = (glyph.left + glyph.right) / 2;
    const letter = [glyphs[at + 1], glyphs[at - 1]].find(
      (near) => near && /\p{L}/u.test(near.char) && near.left < middle && middle < near.right,
    );
    if (!letter) return true;
    letter.char = (letter.char.replace("ı", "i") + accent).normalize();
    if (letter === glyphs[at + 1]) letter.spaceBefore = glyph.spaceBefore;
    return false;
  });
}

const isLevel = (a: Glyph, b: Glyph): boolean => Math.abs(a.baseline - b.baseline) < 0.6 * Math.max(a.size, b.size);

function carriesOn(run: readonly Glyph[], b: Glyph, rightToLeft: boolean): boolean {
  const a = run.at(-1) as Glyph;
  if (a.turns !== b.turns || a.slanted !== b.slanted) return false;
  if (a.slanted) return true;
  // A superscript after a subscript is far from it, and still level with the line.
  const level = isLevel(a, b) || isLevel(run[0] as Glyph, b);
  return level && (rightToLeft || gapBetween(a, b) < WIDEST_SPACE);
}

function spaceBetween(a: Glyph, b: Glyph): string {
  const gap = gapBetween(a, b);
  if (b.spaceBefore ? gap > NARROW_GAP : gap < WIDE_GAP) return b.spaceBefore ? " " : "";
  // Between digits a space changes the number, so there it is never left open.
  if (/\d/.test(a.char) && /\d/.test(b.char)) return gap > NARROW_GAP ? " " : "";
  return MAYBE_SPACE;
}

/** The marks around raised text. After a short word or number it is an exponent, which a quotation must keep. */
function superscriptMarks(before: string, raised: string): [open: string, close: string] {
  if (/^(?:st|nd|rd|th|e|er|re|ème|o|a)$/.test(raised) && /\d$/.test(before)) return ["", ""];
  const caret = /^[-−–+]?\d/.test(raised) ? "^" : "";
  const exponent = caret && /(?:(?<!\d)\d{1,3}|(?<![\p{L}\d])(?:\p{L}|[kcdmnµμ]m|ft|yd|mi))$/u.test(before);
  return exponent ? [caret, ""] : [ASIDE_START + caret, ASIDE_END];
}

function toLine(glyphs: Glyph[], page: number): Line {
  const typical = glyphs.toSorted((a, b) => a.size - b.size)[glyphs.length >> 1] as Glyph;
  const { size, baseline, turns, slanted } = typical;
  const isRaised = (glyph?: Glyph): boolean =>
    glyph !== undefined && !slanted && glyph.size < 0.9 * size && baseline - glyph.baseline > 0.15 * size;
  let [text, close] = ["", ""];
  const edges: number[] = [];
  const add = (chars: string, { left, right }: Glyph): void => {
    text += chars;
    for (let count = chars.length; count > 0; count--) edges.push(left, right);
  };

  for (const [at, glyph] of glyphs.entries()) {
    const previous = glyphs[at - 1];
    const space = previous ? spaceBetween(previous, glyph) : "";
    const rises = isRaised(glyph) && !isRaised(previous);
    if (!(rises && space === MAYBE_SPACE)) add(space, glyph);
    if (rises) {
      const raised = glyphs.slice(at, at + 4).filter(isRaised);
      const marks = superscriptMarks(text.slice(-5), raised.map(({ char }) => char).join(""));
      add(marks[0], glyph);
      close = marks[1];
    }
    add(glyph.char, glyph);
    if (isRaised(glyph) && !isRaised(glyphs[at + 1])) add(close, glyph);
  }
  const isTight = (space: number): boolean =>
    (edges[2 * space] as number) - (edges[2 * space - 1] as number) < WIDEST_GROUP_SPACE * size;
  text = text
    .replace(GROUPED_NUMBER, (number, at: number) =>
      number.replace(/ /g, (space, within: number) => (isTight(at + within) ? GROUP_SPACE : space)),
    )
    .replace(SYMBOL_BULLET, "•")
    .replace(LETTER_SPACED, (letters) => letters.replaceAll(" ", MAYBE_SPACE))
    .replace(/(?<=[\p{L}\p{M}])[-‐\u00AD]$/u, BREAK_HYPHEN);

  const box: Box = [Infinity, baseline - ASCENT * size, -Infinity, baseline + DESCENT * size];
  for (const glyph of glyphs) {
    box[0] = Math.min(box[0], glyph.left);
    box[2] = Math.max(box[2], glyph.right);
    if (slanted) [box[1], box[3]] = [Math.min(box[1], glyph.baseline - size), Math.max(box[3], glyph.baseline)];
  }
  return { page, text, folded: fold(text), edges: new Float32Array(edges), box, baseline, size, turns, slanted };
}

/** Groups a page's characters into lines, in drawing order. */
export function toLines(glyphs: Glyph[], page: number): Line[] {
  const rightToLeft = glyphs.some(({ char }) => char > "\u058F" && RIGHT_TO_LEFT.test(char));
  const runs: Glyph[][] = [];
  for (const glyph of combineAccents(glyphs)) {
    const run = runs.at(-1);
    if (run && carriesOn(run, glyph, rightToLeft)) run.push(glyph);
    else runs.push([glyph]);
  }
  return runs.map((run) => toLine(run, page));
}

export const onSameRow = (a: Line, b: Line): boolean =>
  a.page === b.page && a.turns === b.turns && Math.abs(a.baseline - b.baseline) < 0.5 * Math.min(a.size, b.size);

/** The box around the characters of `text` from `start` to `end`. */
export function boxWithin({ edges, box }: Line, start: number, end: number): Box {
  const within = edges.subarray(2 * start, 2 * end);
  return [Math.min(...within), box[1], Math.max(...within), box[3]];
}

/** The value that most characters of these lines have. */
export function mostCommon<T>(lines: readonly Line[], read: (line: Line) => T): T | undefined {
  const counts = new Map<T, number>();
  for (const line of lines) counts.set(read(line), (counts.get(read(line)) ?? 0) + line.text.length);
  return [...counts].sort((a, b) => b[1] - a[1])[0]?.[0];
}

export const bodySize = (lines: readonly Line[]): number =>
  mostCommon(lines, ({ size }) => Math.round(size * 10) / 10) ?? 0;

export const sameSize = (a: number, b: number): boolean => Math.abs(a - b) <= SIZE_TOLERANCE * Math.max(a, b);

/** Four words or more, which a table cell seldom has. Without spaces, two characters count as a word. */
export const isProse = ({ folded }: Line): boolean => (folded.match(WORD)?.length ?? 0) >= 4;
