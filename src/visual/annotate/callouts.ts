import type { Context } from "../../base/call/context.ts";
import type { Canvas, Pen } from "../../base/images/canvas.ts";
import { type Box, boxOf, clamp, grown, intersection, overlap, type Point, rectOf, type Segment } from "../geometry.ts";
import { measureBrightness } from "./brightness.ts";
import { drawLabel, type Label, layOutLabel } from "./label.ts";
import { Layout, type Placement } from "./placement.ts";
import { type Style, TONES, type Tone } from "./style.ts";

const ARROWHEAD_ANGLE = Math.PI / 6;

export interface Annotation {
  box: Box;
  label?: string;
  draw_box?: boolean;
  tone?: Tone;
  hero?: boolean;
}

export interface Callout {
  annotation: Annotation;
  /** The target with its padding: where the rectangle runs, or where the arrow ends. */
  target: Box;
  label?: Label;
  placement?: Placement;
}

const hasRectangle = ({ draw_box, label }: Annotation): boolean => draw_box === true || !label?.trim();

/** Padding gives way to a close neighbour, so that two rectangles do not run into each other. */
function padded(annotation: Annotation, all: readonly Annotation[], picture: Box, style: Style): Box {
  const { box } = annotation;
  const wanted = hasRectangle(annotation) ? style.padding : style.stroke;
  const neighbours = all
    .map((other) => other.box)
    .filter((other) => overlap(other, grown(box, 2 * wanted + style.stroke)));
  const padding = (gapTo: (other: Box) => number): number => {
    const room = Math.floor(Math.min(...neighbours.map(gapTo).filter((length) => length >= 0)) / 2) - style.stroke;
    return clamp(room, Math.ceil(style.stroke / 2), wanted);
  };
  const across = padding((other) => Math.max(other[0] - box[2], box[0] - other[2]));
  const down = padding((other) => Math.max(other[1] - box[3], box[1] - other[3]));
  const target: Box = [box[0] - across, box[1] - down, box[2] + across, box[3] + down];
  return intersection(target, picture) ?? box;
}

/** Finds a place for every label, the one with the best possible score first. `extent` is the canvas that they need. */
export async function arrangeCallouts(
  { yieldToEventLoop }: Pick<Context, "yieldToEventLoop">,
  picture: Canvas,
  annotations: readonly Annotation[],
  { style, mayWiden }: { style: Style; mayWiden: boolean },
): Promise<{ callouts: Callout[]; extent: Box }> {
  const callouts = annotations.map((annotation): Callout => {
    const { label: text = "", hero } = annotation;
    const label = text.trim() ? layOutLabel(text, hero ? style.heroFont : style.font, picture.width) : undefined;
    return { annotation, target: padded(annotation, annotations, boxOf(picture), style), label };
  });
  if (!callouts.some(({ label }) => label)) return { callouts, extent: boxOf(picture) };

  const targets = callouts.map(({ target }) => target);
  const layout = new Layout({ size: picture, style, brightness: measureBrightness(picture), targets, mayWiden });
  const queue: { callout: Callout; label: Label; bestScore: number }[] = [];
  for (const callout of callouts) {
    const { label, target } = callout;
    if (label) queue.push({ callout, label, bestScore: layout.bestScore(target, label) });
    await yieldToEventLoop();
  }
  for (const { callout, label } of queue.sort((a, b) => b.bestScore - a.bestScore)) {
    callout.placement = layout.place(callout.target, label);
    await yieldToEventLoop();
  }
  return { callouts, extent: layout.extent };
}

function arrowhead([from, tip]: Segment, length: number): Point[] {
  const back = Math.atan2(from[1] - tip[1], from[0] - tip[0]);
  const barb = (angle: number): Point => [tip[0] + length * Math.cos(angle), tip[1] + length * Math.sin(angle)];
  return [barb(back - ARROWHEAD_ANGLE), tip, barb(back + ARROWHEAD_ANGLE)];
}

/** Moves a point on a box's edge onto its rounded outline, so that a line to a corner does not stop short. */
function ontoOutline([x, y]: Point, [x0, y0, x1, y1]: Box, radius: number): Point {
  const [innerX, innerY] = [clamp(x, x0 + radius, x1 - radius), clamp(y, y0 + radius, y1 - radius)];
  const share = radius / (Math.hypot(x - innerX, y - innerY) || 1);
  return [innerX + (x - innerX) * share, innerY + (y - innerY) * share];
}

function traceLine(pen: Pen, points: readonly Point[]): void {
  for (const [at, point] of points.entries()) at === 0 ? pen.moveTo(...point) : pen.lineTo(...point);
}

function drawMark(pen: Pen, { annotation, target, label, placement }: Callout, style: Style): void {
  const strokeStyle = TONES[annotation.tone ?? "neutral"].colour;
  Object.assign(pen, { strokeStyle, lineWidth: style.stroke, lineCap: "round", lineJoin: "round" });
  // At the picture's edge the line is drawn just inside, where all of it shows.
  const outline = intersection(target, grown(boxOf(pen.canvas), -style.stroke / 2)) ?? target;
  const [x, y, width, height] = rectOf(outline);
  const radius = Math.min(style.radius, width / 4, height / 4);
  pen.beginPath();
  if (hasRectangle(annotation)) pen.roundRect(x, y, width, height, radius);
  if (placement && label) {
    const { leader, box } = placement;
    const from = ontoOutline(leader[0], box, label.fontSize * 0.4);
    traceLine(pen, [from, hasRectangle(annotation) ? ontoOutline(leader[1], outline, radius) : leader[1]]);
    if (!hasRectangle(annotation)) traceLine(pen, arrowhead([from, leader[1]], style.stroke * 3));
  }
  pen.stroke();
}

export function drawCallouts(pen: Pen, callouts: readonly Callout[], style: Style): void {
  for (const callout of callouts) drawMark(pen, callout, style);
  for (const { annotation, label, placement } of callouts)
    if (label && placement) drawLabel(pen, label, placement.box, annotation.tone ?? "neutral");
}
