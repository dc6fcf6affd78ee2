import type { Pen } from "../../base/images/canvas.ts";
import { font } from "../../base/images/font.ts";
import { type Box, centreOf, grown, rectOf, sizeOf } from "../geometry.ts";
import type { Callout } from "./callouts.ts";
import type { Style } from "./style.ts";

const GRID_STEPS = [10, 20, 50, 100, 200, 500];
const MOST_COLUMNS = 20;
const CLOSEST_NUMBERS = 45;
const NUMBERS_REPEAT_EVERY = 800;

export const gridStepFor = (region: Box): number =>
  GRID_STEPS.find((step) => sizeOf(region).width / step <= MOST_COLUMNS && sizeOf(region).height / step <= 100) ?? 1000;

function multiples(step: number, from: number, to: number): number[] {
  const first = Math.ceil(from / step);
  return Array.from({ length: Math.ceil(to / step) - first }, (_, at) => (first + at) * step);
}

/** Rules a canvas that shows `region`. The numbers are those of the uncropped image, as boxes are. */
export function drawGrid(pen: Pen, region: Box, step: number): void {
  const [left, top, right, bottom] = region;
  const { width, height } = sizeOf(region);
  const fontSize = Math.max(11, Math.round(width / 90));
  const lineWidth = Math.max(1, Math.round(width / 1400));
  pen.fillStyle = "rgba(255, 0, 170, 0.45)";
  for (const x of multiples(step, left, right)) pen.fillRect(x - left, 0, lineWidth, height);
  for (const y of multiples(step, top, bottom)) pen.fillRect(0, y - top, width, lineWidth);

  Object.assign(pen, { font: font(fontSize), textAlign: "left" });
  const write = (number: number, x: number, y: number): void => {
    pen.fillStyle = "rgba(0, 0, 0, 0.75)";
    pen.fillRect(x, y, pen.measureText(String(number)).width + 4, fontSize + 3);
    pen.fillStyle = "#fff";
    pen.fillText(String(number), x + 2, y + fontSize);
  };
  const numbered = step * Math.ceil(Math.max(CLOSEST_NUMBERS, fontSize * 3.5) / step);
  for (const y of multiples(NUMBERS_REPEAT_EVERY, 0, height))
    for (const x of multiples(numbered, left + fontSize * 3, right)) write(x, x - left, y);
  for (const y of multiples(numbered, top + fontSize, bottom)) write(y, 0, y - top);
}

function outline(pen: Pen, box: Box, strokeStyle: string): void {
  Object.assign(pen, { strokeStyle, lineWidth: 2 });
  pen.strokeRect(...rectOf(box));
}

/** Why each label went where it did. A dot is the centre of a candidate, from red for the worst to green. */
export function drawPlacementMap(pen: Pen, callouts: readonly Callout[], style: Style): void {
  const dot = style.searchStep - 2;
  for (const { placement } of callouts) {
    const candidates = placement?.candidates ?? [];
    const [best, worst] = [candidates[0]?.score ?? 0, candidates.at(-1)?.score ?? 0];
    for (const { box, score } of candidates) {
      const [x, y] = centreOf(box);
      pen.fillStyle = `hsla(${Math.round((120 * (score - worst + 1)) / (best - worst + 1))}, 90%, 42%, 0.45)`;
      pen.fillRect(x - dot / 2, y - dot / 2, dot, dot);
    }
  }
  for (const { target, placement } of callouts) {
    pen.fillStyle = "rgba(128, 128, 128, 0.3)";
    pen.fillRect(...rectOf(grown(target, style.shortestLeader)));
    outline(pen, grown(target, style.stroke), "#00FFFF");
    if (placement) outline(pen, grown(placement.box, 3), "#FF00FF");
  }
}
