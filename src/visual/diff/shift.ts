import { crc32 } from "node:zlib";
import type { Box } from "../geometry.ts";
import type { Bitmap } from "./difference.ts";

const FEWEST_ROWS = 16;
const REPEATED = -1;

export interface Shift {
  /** Where the content now stands. */
  box: Box;
  /** Negative for up. */
  down: number;
}

/** The row at which each distinct row of pixels stands. */
function rowsByContent({ width, height, values }: Bitmap): Map<number, number> {
  const rows = new Map<number, number>();
  for (let y = 0; y < height; y++) {
    const hash = crc32(new Uint8Array(values.buffer, values.byteOffset + y * width * 4, width * 4));
    rows.set(hash, rows.has(hash) ? REPEATED : y);
  }
  return rows;
}

/** Finds content that only moved, as all does below a new banner. Each row that both images have once casts a vote. */
export function verticalShift(before: Bitmap, after: Bitmap): Shift | undefined {
  if (before.width !== after.width) return undefined;
  const earlier = rowsByContent(before);
  const votes = new Map<number, number[]>();
  for (const [hash, y] of rowsByContent(after)) {
    const was = earlier.get(hash) ?? REPEATED;
    if (y === REPEATED || was === REPEATED || was === y) continue;
    const rows = votes.get(y - was) ?? [];
    votes.set(y - was, rows);
    rows.push(y);
  }
  const [down, rows] = [...votes].sort((a, b) => b[1].length - a[1].length)[0] ?? [0, []];
  if (rows.length < FEWEST_ROWS) return undefined;
  return { box: [0, Math.min(...rows), after.width, Math.max(...rows) + 1], down };
}
