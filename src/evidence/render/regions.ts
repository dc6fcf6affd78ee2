import type { Part } from "../claims/locations.ts";
import { type Box, overlapHorizontally, type Turns, turnSize, union } from "../pdf/geometry.ts";
import type { Page } from "../text/pages.ts";

/** The room for a picture in the document, in points: a Letter page inside its margins, less a caption. */
export const FRAME = { width: 468, height: 560 };
// A crop is narrowed where the page's full width would shrink its text below this size.
const SMALLEST_SHOWN_SIZE = 7.5;
const SIDE_MARGIN = 10;
const NARROWEST = 240;

/** A piece of a turned page, and the parts of matches on it. */
export interface Region<P extends Part = Part> {
  page: number;
  turns: Turns;
  box: Box;
  parts: P[];
}

const extentOf = (parts: readonly Part[]): Box => union(parts.flatMap(({ boxes }) => boxes));

/** Moves an edge outwards until it cuts no line of the highlighted column in half. */
function clearOf(lines: readonly Box[], edge: number, side: 1 | 3): number {
  const cut = lines.filter((box) => box[1] < edge && edge < box[3] && box[3] - box[1] < 40);
  return cut.length > 0 ? union(cut)[side] : edge;
}

function frame(parts: readonly Part[], page: Page, padding: number): Box {
  const { turns, size } = parts[0] as Part;
  const { width, height } = turnSize(page, turns);
  const hits = extentOf(parts);
  const lines = page.lines.filter((line) => line.turns === turns && !line.slanted).map(({ box }) => box);
  const column = lines.filter((box) => overlapHorizontally(box, hits));
  const room = Math.max(padding, 4);
  const [top, bottom] = [clearOf(column, hits[1] - room, 1), clearOf(column, hits[3] + room, 3)];

  const text = union([hits, ...lines]);
  const [first, last] = [text[0] - SIDE_MARGIN, Math.max(text[2] + SIDE_MARGIN, text[0] + NARROWEST)];
  const widest = Math.max((FRAME.width * size) / SMALLEST_SHOWN_SIZE, hits[2] - hits[0] + 2 * SIDE_MARGIN);
  // The highlighted lines are kept whole where they fit.
  const rows = union(parts.flatMap(({ spans }) => spans.map(({ line }) => line.box)));
  const kept = rows[2] - rows[0] + 2 * SIDE_MARGIN <= widest ? rows : hits;
  const left = Math.max(first, Math.min((kept[0] + kept[2] - widest) / 2, last - widest));
  return [Math.max(left, 0), Math.max(top, 0), Math.min(left + widest, last, width), Math.min(bottom, height)];
}

/** Parts that lie close together share a region. The regions come in the order of their pages, then of their parts. */
export function regionsFor<P extends Part>(parts: P[], pageOf: (number: number) => Page, padding: number): Region<P>[] {
  const groups: P[][] = [];
  const downwards = parts.toSorted(
    (a, b) => a.page - b.page || a.turns - b.turns || extentOf([a])[1] - extentOf([b])[1],
  );
  for (const part of downwards) {
    const group = groups.at(-1) ?? [];
    if (group[0]?.page === part.page && group[0].turns === part.turns) {
      const [above, own, both] = [extentOf(group), extentOf([part]), extentOf([...group, part])];
      const readable = both[2] - both[0] <= (FRAME.width * part.size) / SMALLEST_SHOWN_SIZE;
      if (readable && own[1] - above[3] <= 2 * padding + part.size && both[3] - both[1] < FRAME.height / 1.5) {
        group.push(part);
        continue;
      }
    }
    groups.push([part]);
  }
  const order = (group: P[]): number => Math.min(...group.map((part) => parts.indexOf(part)));
  return groups
    .map((group) => {
      const { page, turns } = group[0] as P;
      return {
        page,
        turns,
        box: frame(group, pageOf(page), padding),
        parts: parts.filter((part) => group.includes(part)),
      };
    })
    .sort((a, b) => a.page - b.page || order(a.parts) - order(b.parts));
}
