import { type Box, overlapHorizontally, type Turns, union, unturnBox } from "../pdf/geometry.ts";
import { inPixels, type Raster, rasterize } from "../pdf/raster.ts";
import type { SourceDocument } from "../source/document.ts";
import { boxWithin, onSameRow } from "../text/lines.ts";
import type { Match, Span } from "../text/match.ts";

const INSPECTION_DPI = 100;
// The least difference in brightness, out of 255, between ink and paper.
const LEAST_CONTRAST = 24;

/** What a match has in one column of one page. Its boxes, one per row, lie on the page as turned by `turns`. */
export interface Part {
  page: number;
  turns: Turns;
  size: number;
  spans: Span[];
  boxes: Box[];
}

function carriesOn({ line: above }: Span, { line }: Span): boolean {
  if (above.page !== line.page || above.turns !== line.turns) return false;
  const drop = line.baseline - above.baseline;
  const sameColumn = overlapHorizontally(above.box, line.box) || line.box[0] < above.box[0];
  return onSameRow(above, line) || (sameColumn && drop > 0 && drop < 4 * line.size);
}

export function partsOf(match: Match): Part[] {
  const parts: Part[] = [];
  for (const [at, span] of match.entries()) {
    const [previous, { line }] = [match[at - 1], span];
    if (!previous || !carriesOn(previous, span))
      parts.push({ page: line.page, turns: line.turns, size: line.size, spans: [], boxes: [] });
    const { spans, boxes } = parts.at(-1) as Part;
    const sameRow = previous && spans.length > 0 && onSameRow(previous.line, line);
    boxes.push(union([...(sameRow ? boxes.splice(-1) : []), boxWithin(line, span.start, span.end)]));
    spans.push(span);
  }
  return parts;
}

export const pagesOf = (match: Match): number[] => [...new Set(match.map(({ line }) => line.page))];

/** Where a match starts, as results give it. */
export function locationOf(match: Match, document: SourceDocument): { page: number; box: Box; end_page?: number } {
  const { page, turns, boxes } = partsOf(match)[0] as Part;
  const box = unturnBox(union(boxes), turns, document.page(page)).map((edge) => Math.round(edge * 10) / 10) as Box;
  const last = pagesOf(match).at(-1);
  return { page, box, ...(last !== page && { end_page: last }) };
}

function hasInk({ rgba, width, height }: Raster, [x0, y0, x1, y1]: Box): boolean {
  let [darkest, lightest] = [255, 0];
  for (let y = Math.max(Math.floor(y0), 0); y < Math.min(y1, height); y++)
    for (let x = Math.max(Math.floor(x0), 0); x < Math.min(x1, width); x++) {
      const at = 4 * (y * width + x);
      const brightness = ((rgba[at] as number) + (rgba[at + 1] as number) + (rgba[at + 2] as number)) / 3;
      [darkest, lightest] = [Math.min(darkest, brightness), Math.max(lightest, brightness)];
    }
  return lightest - darkest >= LEAST_CONTRAST;
}

/** The middle of each word, clear of its neighbours and of the edge of whatever may cover it. */
function wordCores({ line, start, end }: Span): Box[] {
  return [...line.text.slice(start, end).matchAll(/[\p{L}\p{N}]{2,}|\d/gu)].map(({ 0: word, index }) => {
    const [x0, y0, x1, y1] = boxWithin(line, start + index, start + index + word.length);
    const [inset, rim] = [Math.min(0.2 * line.size, (x1 - x0) / 4), 0.2 * line.size];
    return [x0 + inset, y0 + rim, x1 - inset, y1 - rim];
  });
}

/** False if a word of the match is in the file but not on the page: white on white, or under a black bar. */
export const isVisible = (match: Match, { file }: SourceDocument): boolean =>
  partsOf(match).every(({ page, turns, spans, boxes, size }) => {
    const region = union(boxes);
    const dpi = INSPECTION_DPI * Math.max(1, 10 / size);
    const raster = rasterize(file.page(page), turns, region, dpi);
    return spans.flatMap(wordCores).every((core) => hasInk(raster, inPixels(core, raster)));
  });
