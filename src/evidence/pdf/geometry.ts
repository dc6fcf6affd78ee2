import type { Size } from "../../base/images/canvas.ts";
/** Left, top, right and bottom, in points from the top left. */
export type Box = [x0: number, y0: number, x1: number, y1: number];

/** The clockwise quarter turns that make a piece of text upright. */
export type Turns = 0 | 1 | 2 | 3;

export const turnSize = ({ width, height }: Size, turns: Turns): Size =>
  turns % 2 ? { width: height, height: width } : { width, height };

/** Where a box on the turned page lies on the page as displayed. */
export function unturnBox([x0, y0, x1, y1]: Box, turns: Turns, { width, height }: Size): Box {
  if (turns === 1) return [y0, height - x1, y1, height - x0];
  if (turns === 2) return [width - x1, height - y1, width - x0, height - y0];
  if (turns === 3) return [width - y1, x0, width - y0, x1];
  return [x0, y0, x1, y1];
}

export const union = (boxes: readonly Box[]): Box =>
  boxes.reduce((a, b) => [Math.min(a[0], b[0]), Math.min(a[1], b[1]), Math.max(a[2], b[2]), Math.max(a[3], b[3])]);

export const overlapHorizontally = (a: Box, b: Box): boolean => a[0] < b[2] && b[0] < a[2];
