import { type Box, union } from "../geometry.ts";
import type { Channel } from "./difference.ts";

export interface Region {
  /** Tight around the changed pixels. */
  box: Box;
  pixels: number;
  /** With the pixels that dilation added. */
  area: number;
}

/** A stretch of one row within the dilated mask, and a node of a union-find forest. */
interface Run {
  start: number;
  end: number;
  part: Part;
}

interface Part {
  box?: Box;
  pixels: number;
  area: number;
  mergedInto?: Part;
}

/** The rows within `dilate` of a change, in order. Most of a screenshot usually lies farther off. */
function rowsNearChanges({ width, height, values }: Channel, threshold: number, dilate: number): number[] {
  const isNear = new Uint8Array(height);
  for (let y = 0; y < height; y++) {
    let at = y * width;
    const end = at + width;
    while (at < end && (values[at] as number) <= threshold) at++;
    if (at < end) isNear.fill(1, Math.max(0, y - dilate), y + dilate + 1);
  }
  return [...isNear.keys()].filter((y) => isNear[y]);
}

/** City-block distance to the nearest changed pixel, up to `limit`. Two passes do what `limit` dilations would. */
function distances({ width, height, values }: Channel, rows: number[], threshold: number, limit: number): Uint8Array {
  const field = new Uint8Array(values.length).fill(limit);
  for (const y of rows)
    for (let at = y * width, left = limit; at < (y + 1) * width; at++) {
      const above = y > 0 ? (field[at - width] as number) : limit;
      left = (values[at] as number) > threshold ? 0 : Math.min(limit, left + 1, above + 1);
      field[at] = left;
    }
  for (const y of rows.toReversed())
    for (let at = (y + 1) * width - 1, right = limit; at >= y * width; at--) {
      const below = y < height - 1 ? (field[at + width] as number) : limit;
      right = Math.min(field[at] as number, right + 1, below + 1);
      field[at] = right;
    }
  return field;
}

function runsOf(row: Uint8Array, y: number, dilate: number): Run[] {
  const runs: Run[] = [];
  for (let x = 0; x < row.length; x++) {
    if ((row[x] as number) > dilate) continue;
    const start = x;
    let [pixels, first, last] = [0, 0, 0];
    for (; x < row.length && (row[x] as number) <= dilate; x++) {
      if (row[x] !== 0) continue;
      if (pixels++ === 0) first = x;
      last = x;
    }
    runs.push({
      start,
      end: x,
      part: { pixels, area: x - start, box: pixels ? [first, y, last + 1, y + 1] : undefined },
    });
  }
  return runs;
}

function rootOf(run: Run): Part {
  while (run.part.mergedInto) run.part = run.part.mergedInto;
  return run.part;
}

function merge(a: Part, b: Part, roots: Set<Part>): void {
  if (a === b) return;
  const [large, small] = a.area >= b.area ? [a, b] : [b, a];
  large.area += small.area;
  large.pixels += small.pixels;
  large.box = large.box && small.box ? union(large.box, small.box) : (large.box ?? small.box);
  small.mergedInto = large;
  roots.delete(small);
}

/** Groups the pixels that changed by more than `threshold` and touch once grown by `dilate`. Largest first. */
export function changedRegions(difference: Channel, threshold: number, dilate: number): Region[] {
  const { width } = difference;
  const rows = rowsNearChanges(difference, threshold, dilate);
  const field = distances(difference, rows, threshold, dilate + 1);
  const roots = new Set<Part>();
  let above: Run[] = [];
  for (const [place, y] of rows.entries()) {
    if (rows[place - 1] !== y - 1) above = [];
    const runs = runsOf(field.subarray(y * width, (y + 1) * width), y, dilate);
    let first = 0;
    for (const run of runs) {
      roots.add(run.part);
      while ((above[first]?.end ?? width + 1) <= run.start) first++;
      for (let at = first; (above[at]?.start ?? width) < run.end; at++)
        merge(rootOf(above[at] as Run), rootOf(run), roots);
    }
    above = runs;
  }
  const regions = [...roots].flatMap(({ box, pixels, area }) => (box ? [{ box, pixels, area }] : []));
  return regions.sort((a, b) => b.pixels - a.pixels);
}
