import { groupBy } from "../../base/data/groups.ts";
import { overlapHorizontally, turnSize, union } from "../pdf/geometry.ts";
import { bodySize, isProse, type Line, mostCommon, onSameRow, sameSize } from "./lines.ts";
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
  /** True for the outermost rows, if they lie where no body text would. */
  inMargin: boolean;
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
      const inMargin = depth < MARGIN && edges.length === 0;
      if (depth < BAND && gap > 0.5) edges.push({ lines: lines.slice(0, at + 1), gap, inMargin });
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

/** Lines beside the text block in a size of their own, where some journals put their running heads. */
function sideLinesOf(upright: Line[]): Line[] {
  const [prose, size] = [upright.filter(isProse), bodySize(upright)];
  if (prose.length === 0) return [];
  const block = union(prose.map(({ box }) => box));
  return upright.filter((line) => !overlapHorizontally(line.box, block) && !sameSize(line.size, size));
}

/** The lines that belong to the page and not to its text: running heads and feet, page and line numbers. */
export async function findPageHeaders(
  pages: readonly Page[],
  yieldToEventLoop: () => Promise<void>,
): Promise<Set<Line>> {
  const [edges, beside, numbers]: [Edge[], Line[], Line[]] = [[], [], []];
  for (const page of pages) {
    await yieldToEventLoop();
    const turns = mostCommon(page.lines, (line) => line.turns);
    const upright = page.lines.filter((line) => line.turns === turns && !line.slanted);
    edges.push(...edgesOf(page, upright));
    beside.push(...sideLinesOf(upright));
    numbers.push(...lineNumbersOf(upright));
  }
  const alike = groupBy([...edges.flatMap(({ lines }) => lines), ...beside], signaturesOf);
  const recurs = (line: Line): boolean =>
    signaturesOf(line).some((signature) => alike.get(signature)?.some(({ page }) => page !== line.page));
  const running = edges.filter(({ lines, gap, inMargin }) => {
    const known = lines.filter((line) => recurs(line) || (gap > 1 && isPageNumber(line)));
    return (inMargin && gap > 1.5) || lines.every((line) => known.some((other) => onSameRow(line, other)));
  });
  return new Set([...numbers, ...beside.filter(recurs), ...running.flatMap(({ lines }) => lines)]);
}
