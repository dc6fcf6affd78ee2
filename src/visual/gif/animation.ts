import type { Context } from "../../base/call/context.ts";
import { Failure } from "../../base/errors/failure.ts";
import { warning } from "../../base/errors/problem.ts";
import { type Canvas, newCanvas, type Size } from "../../base/images/canvas.ts";
import { showPreview } from "../../base/images/preview.ts";
import { decodeImage, type ImageFile } from "../../base/images/read.ts";
import type { Output } from "../../base/workspace/output.ts";
import { arrangeCallouts, drawCallouts } from "../annotate/callouts.ts";
import { drawLabel, layOutLabel, missingGlyphs } from "../annotate/label.ts";
import { styleFor, TONES } from "../annotate/style.ts";
import { type Box, boxOf, clamp, intersection, moved, type Point, relativeTo, sizeOf } from "../geometry.ts";
import { regionOf } from "../picture.ts";
import { GifWriter } from "./encoder.ts";

export const ACTION_MS = 100;
export const PAUSE_MS = 700;

const READING = { msPerCharacter: 60, shortest: 800, longest: 4000 };
const MAX_FRAME_PIXELS = 8_400_000;
const SHOWN_FRAMES = 4;
const GITHUB_LIMIT_BYTES = 10 * 2 ** 20;

/** One picture of an animation. A label fades in once the picture has stood for `ms`. */
export interface Keyframe {
  image: ImageFile;
  ms: number;
  label?: string;
  /** What the label is about. */
  box?: Box;
  click?: Point;
}

/** The label on a layer of its own, so that its overlapping parts fade as one. */
async function labelLayer(context: Context, frame: Canvas, label: string, box: Box | undefined): Promise<Canvas> {
  const { canvas, pen } = newCanvas(frame);
  const style = styleFor(frame.width);
  if (box) {
    const isLarge = sizeOf(box).height > 2 * style.font;
    const { callouts } = await arrangeCallouts(context, frame, [{ box, label, draw_box: isLarge }], {
      style,
      mayWiden: false,
    });
    drawCallouts(pen, callouts, style);
    if (callouts[0]?.placement) return canvas;
  }
  // With nothing to point at, or no room beside it, the label is a headline.
  const headline = layOutLabel(label, box ? style.font : style.heroFont, frame.width);
  const left = Math.round((frame.width - headline.width) / 2);
  drawLabel(pen, headline, moved(boxOf(headline), left, style.padding), "neutral");
  return canvas;
}

function drawClick(frame: Canvas, [x, y]: Point): void {
  const pen = frame.getContext("2d");
  const { stroke, padding } = styleFor(frame.width);
  const { colour } = TONES.neutral;
  Object.assign(pen, { strokeStyle: colour, fillStyle: `${colour}55`, lineWidth: stroke });
  pen.beginPath();
  pen.arc(x, y, padding, 0, 2 * Math.PI);
  pen.fill();
  pen.stroke();
}

function withLayer(frame: Canvas, layer: Canvas, opacity: number): Canvas {
  const canvas = regionOf(frame, boxOf(frame));
  Object.assign(canvas.getContext("2d"), { globalAlpha: opacity }).drawImage(layer, 0, 0);
  return canvas;
}

/** A model cannot watch an animation, so it is shown some frames side by side. */
function contactSheet(frames: readonly Canvas[], { width, height }: Size): Canvas {
  const [columns, margin] = [Math.min(2, frames.length), Math.ceil(width / 100)];
  const span = (count: number, length: number): number => count * (length + margin) - margin;
  const { canvas, pen } = newCanvas(
    { width: span(columns, width), height: span(Math.ceil(frames.length / 2), height) },
    "#888",
  );
  for (const [at, frame] of frames.entries())
    pen.drawImage(frame, (at % 2) * (width + margin), Math.floor(at / 2) * (height + margin));
  return canvas;
}

/** Writes `region` of each shot as a GIF. */
export async function writeAnimation(context: Context, output: Output, keyframes: readonly Keyframe[], region: Box) {
  const size = sizeOf(region);
  if (size.width * size.height > MAX_FRAME_PIXELS)
    throw new Failure(
      "too_large",
      `A frame has ${size.width} × ${size.height} pixels; the limit in a GIF is 3840 × 2160 or as many.`,
    );
  const gif = new GifWriter();
  const shown: Canvas[] = [];
  for (const [at, { image, ms, label, box, click }] of keyframes.entries()) {
    let frame = regionOf(await decodeImage(image), region, "#fff");
    if (click) drawClick(frame, [click[0] - region[0], click[1] - region[1]]);
    gif.add(frame, ms);
    if (label) {
      const target = box && intersection(box, region);
      const layer = await labelLayer(context, frame, label, target && relativeTo(target, region));
      gif.add(withLayer(frame, layer, 0.5), ACTION_MS);
      frame = withLayer(frame, layer, 1);
      gif.add(frame, clamp(label.length * READING.msPerCharacter, READING.shortest, READING.longest));
    }
    const isTelling = at === 0 || label !== undefined;
    if (at === keyframes.length - 1 || (isTelling && shown.length < SHOWN_FRAMES - 1)) shown.push(frame);
    context.progress(at + 1, keyframes.length, "Encoding frames");
    await context.yieldToEventLoop();
  }
  const bytes = gif.finish();
  await output.write(bytes);
  if (context.showImage) await showPreview(context, contactSheet(shown, size));

  const problems = missingGlyphs(keyframes.map(({ label }) => label));
  if (bytes.length > GITHUB_LIMIT_BYTES) {
    const message = `${output.path} is over the 10 MB that GitHub takes. Use a smaller viewport or fewer steps.`;
    problems.push(warning("large_file", message));
  }
  return { output: output.path, ...size, frame_count: gif.frames, duration_ms: gif.milliseconds, problems };
}
