import { turnSize } from "../pdf/geometry.ts";
import { commonest, type Line, onSameRow } from "./lines.ts";
import type { Page } from "./pages.ts";

const MOST_ROWS = 4;
// Shares of the page's height. In the margin, standing apart is enough; in the band, a line must also recur.
const [MARGIN, BAND] = [0.08, 0.22];
const FEWEST_LINE_NUMBERS = 10;

const PAGE_NUMBER = /^[-—[( ]*(?:page |p\. ?)?(?:\d{1,5}|[ivx]{1,6})(?: ?(?:of|\/) ?\d+)?[-—\]) ]*$/;

export const isPageNumber = (line: Line): boolean => PAGE_NUMBER.test(line.folded);

/** Rows at the top or bottom of a page, and the gap in ems that parts them from the rest. */
interface Edge {
  lines: Line[];
  gap: number;
  /** How far they reach into the page, as a share of its height. */
  depth: number;
}

function edgesOf(page: Page, upright: Line[]): Edge[] {
  const { height } = turnSize(page, upright[0]?.turns ?? 0);
  const downwards = upright.toSorted((a, b) => a.baseline - b.baseline);
  return [downwards, downwards.toReversed()].flatMap((lines, side) => {
    const edges: Edge[] = [];
    for (let at = 0, rows = 0; at < lines.length && rows < MOST_ROWS; at++) {
      const [line, inner] = [lines[at] as Line, lines[at + 1]];
      if (inner && onSameRow(line, inner)) continue;
      rows++;
      const depth = (side ? height - line.box[1] : line.box[3]) / height;
      const gap = inner ? Math.max(inner.box[1] - line.box[3], line.box[1] - inner.box[3]) / line.size : Infinity;
      if (depth < BAND && gap > 0.5) edges.push({ lines: lines.slice(0, at + 1), gap, depth });
    }
    return edges;
  });
}

/** What a running head shares with its like on other pages: its words, or a number that counts the pages. */
function signaturesOf({ folded, baseline, page }: Line): string[] {
  const counters = (folded.match(/^\d{1,5}\b|\b\d{1,5}$/g) ?? []).map((number) => `${Number(number) - page}`);
  const words = folded.replace(/\d+/g, (number) => (counters.length > 0 && /\p{L}/u.test(folded) ? "#" : number));
  const counted = folded.replace(/\d+/, (number) => `#${Number(number) - page}`);
  return [words, counted, ...counters].map((signature) => `${Math.round(baseline / 4)} ${signature}`);
}

/** Numbers that count up beside the text, as in a transcript or a manuscript. */
function lineNumbersOf(upright: Line[]): Line[] {
  const wordy = upright.filter(({ text }) => /\p{L}{2}/u.test(text));
  const textStart = wordy.reduce((left, { box }) => Math.min(left, box[0]), Infinity);
  const numbers = upright.filter(({ text, box }) => /^\d+$/.test(text) && box[2] < textStart);
  const counting = numbers.filter(({ text }, at) => Number(text) === Number(numbers[at - 1]?.text) + 1);
  return wordy.length > 0 && counting.length >= Math.max(FEWEST_LINE_NUMBERS, numbers.length * 0.8) ? numbers : [];
}

/** The lines that belong to the page and not to its text: running heads and feet, page and line numbers. */
export function findFurniture(pages: readonly Page[]): Set<Line> {
  const furniture = new Set<Line>();
  const edges = pages.flatMap((page) => {
    const turns = commonest(page.lines, (line) => line.turns);
    const upright = page.lines.filter((line) => line.turns === turns && !line.slanted);
    for (const line of lineNumbersOf(upright)) furniture.add(line);
    return edgesOf(page, upright);
  });

  const pagesWith = new Map<string, Set<number>>();
  for (const line of edges.flatMap(({ lines }) => lines))
    for (const signature of signaturesOf(line))
      pagesWith.set(signature, (pagesWith.get(signature) ?? new Set()).add(line.page));
  const recurs = (line: Line): boolean => signaturesOf(line).some((each) => (pagesWith.get(each)?.size ?? 0) > 1);

  for (const { lines, gap, depth } of edges) {
    const known = lines.filter((line) => recurs(line) || (gap > 1 && isPageNumber(line)));
    const apart = depth < MARGIN && gap > 1.5;
    if (apart || lines.every((line) => known.some((other) => onSameRow(line, other))))
      for (const line of lines) furniture.add(line);
  }
  return furniture;
}
