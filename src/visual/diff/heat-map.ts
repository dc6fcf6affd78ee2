import { type Canvas, canvasFromPixels, newCanvas } from "../../base/images/canvas.ts";
import { type Box, boxOf, grown, intersection, rectOf } from "../geometry.ts";
import type { Channel } from "./difference.ts";

const MOST_OUTLINES = 500;

/** Blue for a small change, through yellow, to red for a large one. */
function heatOf(change: number): number[] {
  const [warm, hot] = [Math.min(1, change / 110), Math.max(0, (change - 110) / 145)];
  return [255 * warm, (90 + 150 * warm) * (1 - hot), 255 * (1 - warm), 215];
}

/** The changes over a darkened copy of the later image. Clusters have cyan boxes, and small changes dashed ones. */
export function drawHeatMap(
  after: Canvas,
  difference: Channel,
  clusters: readonly Box[],
  small: readonly Box[],
): Canvas {
  const colours = new Uint32Array(
    Uint8ClampedArray.from(Array.from({ length: 256 }, (_, change) => heatOf(change)).flat()).buffer,
  );
  const heat = new Uint32Array(difference.values.length);
  for (let at = 0; at < heat.length; at++) {
    const change = difference.values[at] as number;
    if (change > 0) heat[at] = colours[change] as number;
  }
  const { canvas, pen } = newCanvas(difference, "#fff");
  pen.drawImage(after, 0, 0);
  pen.fillStyle = "rgba(20, 22, 28, 0.62)";
  pen.fillRect(0, 0, canvas.width, canvas.height);
  pen.drawImage(canvasFromPixels(new Uint8ClampedArray(heat.buffer), difference), 0, 0);

  Object.assign(pen, { strokeStyle: "#00FFFF", lineWidth: 2 });
  const outline = (boxes: readonly Box[], padding: number): void => {
    for (const box of boxes.slice(0, MOST_OUTLINES))
      pen.strokeRect(...rectOf(intersection(grown(box, padding), grown(boxOf(canvas), -1)) ?? box));
  };
  outline(clusters, 4);
  pen.setLineDash([4, 3]);
  outline(small, 8);
  return canvas;
}
