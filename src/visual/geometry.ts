import { invalidArgument } from "../base/errors/failure.ts";
import type { Size } from "../base/images/canvas.ts";

/** The right and bottom edges lie just outside the box. */
export type Box = [x0: number, y0: number, x1: number, y1: number];
export type Point = [x: number, y: number];
export type Segment = [from: Point, to: Point];

export const clamp = (value: number, low: number, high: number): number => Math.max(low, Math.min(high, value));

export const boxOf = ({ width, height }: Size): Box => [0, 0, width, height];
export const sizeOf = ([x0, y0, x1, y1]: Box): Size => ({ width: x1 - x0, height: y1 - y0 });
export const centreOf = ([x0, y0, x1, y1]: Box): Point => [(x0 + x1) / 2, (y0 + y1) / 2];
/** As a canvas takes a rectangle. */
export const rectOf = ([x0, y0, x1, y1]: Box): [number, number, number, number] => [x0, y0, x1 - x0, y1 - y0];

export const grown = ([x0, y0, x1, y1]: Box, by: number): Box => [x0 - by, y0 - by, x1 + by, y1 + by];
export const moved = ([x0, y0, x1, y1]: Box, dx: number, dy: number): Box => [x0 + dx, y0 + dy, x1 + dx, y1 + dy];
export const scaled = (box: Box, factor: number): Box => box.map((edge) => Math.round(edge * factor)) as Box;
/** The same box, measured from the corner of `frame`. */
export const relativeTo = (box: Box, frame: Box): Box => moved(box, -frame[0], -frame[1]);

export const overlap = (a: Box, b: Box): boolean => a[0] < b[2] && b[0] < a[2] && a[1] < b[3] && b[1] < a[3];
export const contains = (a: Box, b: Box): boolean => a[0] <= b[0] && a[1] <= b[1] && a[2] >= b[2] && a[3] >= b[3];

export function intersection(a: Box, b: Box): Box | undefined {
  const box: Box = [Math.max(a[0], b[0]), Math.max(a[1], b[1]), Math.min(a[2], b[2]), Math.min(a[3], b[3])];
  return box[0] < box[2] && box[1] < box[3] ? box : undefined;
}

export function union(a: Box, b: Box): Box {
  return [Math.min(a[0], b[0]), Math.min(a[1], b[1]), Math.max(a[2], b[2]), Math.max(a[3], b[3])];
}

/** The distance between the nearest edges. */
export function gap(a: Box, b: Box): number {
  const [dx, dy] = [Math.max(0, a[0] - b[2], b[0] - a[2]), Math.max(0, a[1] - b[3], b[1] - a[3])];
  return Math.sqrt(dx * dx + dy * dy);
}

const nearestPoint = (box: Box, [x, y]: Point): Point => [clamp(x, box[0], box[2]), clamp(y, box[1], box[3])];

export const boundsOf = ([from, to]: Segment): Box => union([...from, ...from], [...to, ...to]);

/** The line that is left of a box when it shrinks as far as it can. */
function spineOf(box: Box): Box {
  const { width, height } = sizeOf(box);
  return grown(box, -Math.min(width, height) / 2);
}

/** Where a line from inside a box to a point outside leaves it. */
function exitFrom(box: Box, [[x, y], [toX, toY]]: Segment): Point {
  const share = (from: number, to: number, low: number, high: number): number =>
    to === from ? 1 : ((to > from ? high : low) - from) / (to - from);
  const part = Math.min(share(x, toX, box[0], box[2]), share(y, toY, box[1], box[3]));
  return [x + (toX - x) * part, y + (toY - y) * part];
}

/** A line from edge to edge that aims at the middle of each box, since one that ends at a corner is ambiguous. */
export function leaderBetween(from: Box, to: Box): Segment {
  const aim = nearestPoint(spineOf(to), centreOf(from));
  const start = nearestPoint(spineOf(from), aim);
  return [exitFrom(from, [start, aim]), exitFrom(to, [aim, start])];
}

const side = ([[ax, ay], [bx, by]]: Segment, [x, y]: Point): number =>
  Math.sign((bx - ax) * (y - ay) - (by - ay) * (x - ax));

export const segmentsCross = (a: Segment, b: Segment): boolean =>
  side(a, b[0]) * side(a, b[1]) < 0 && side(b, a[0]) * side(b, a[1]) < 0;

export function passesThrough(segment: Segment, [x0, y0, x1, y1]: Box): boolean {
  const [[ax, ay], [bx, by]] = segment;
  if (Math.max(ax, bx) <= x0 || Math.min(ax, bx) >= x1 || Math.max(ay, by) <= y0 || Math.min(ay, by) >= y1)
    return false;
  const sides = [x0, x1].flatMap((x) => [y0, y1].map((y) => side(segment, [x, y])));
  return sides.includes(1) && sides.includes(-1);
}

/** The part of a box argument that lies within `frame`, in whole pixels. */
export function boxWithin(given: readonly number[], name: string, frame: Box, frameName: string): Box {
  const [x0 = 0, y0 = 0, x1 = 0, y1 = 0] = given;
  const shown = `${name} [${given.join(", ")}]`;
  if (given.length !== 4 || x1 <= x0 || y1 <= y0)
    throw invalidArgument(
      `${shown} is not [x0, y0, x1, y1] with x0 < x1 and y0 < y1.`,
      "The last two numbers are the right and bottom edges, not a width and a height.",
    );
  const inside = intersection([Math.floor(x0), Math.floor(y0), Math.ceil(x1), Math.ceil(y1)], frame);
  if (inside) return inside;
  const hint = "Take boxes from the elements of visual_capture, or read them off a grid. A preview is scaled down.";
  throw invalidArgument(`${shown} lies outside ${frameName} [${frame.join(", ")}].`, hint);
}
