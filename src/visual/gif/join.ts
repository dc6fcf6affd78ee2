import type { Context } from "../../base/call/context.ts";
import { warning } from "../../base/errors/problem.ts";
import { readImageFile } from "../../base/images/read.ts";
import type { Output } from "../../base/workspace/output.ts";
import { boxOf, boxWithin, contains, union } from "../geometry.ts";
import { type Keyframe, PAUSE_MS, writeAnimation } from "./animation.ts";

export type Frame = string | { image: string; ms?: number; label?: string; box?: number[] };

/** Makes a GIF of image files. One that is smaller than the others stands at the top left, on white. */
export async function joinFrames(context: Context, output: Output, frames: readonly Frame[]) {
  const keyframes: Keyframe[] = [];
  for (const [at, frame] of frames.entries()) {
    const { image: name, ms = PAUSE_MS, label, box } = typeof frame === "string" ? { image: frame } : frame;
    const image = await readImageFile(context.workspace, name);
    keyframes.push({ image, ms, label, box: box && boxWithin(box, `frames[${at}].box`, boxOf(image), name) });
  }
  const region = keyframes.map(({ image }) => boxOf(image)).reduce(union);
  const result = await writeAnimation(context, output, keyframes, region);
  const smaller = keyframes.find(({ image }) => !contains(boxOf(image), region))?.image;
  if (smaller) {
    const message = `The frames differ in size. ${smaller.name} has ${smaller.width} × ${smaller.height} pixels, and was padded.`;
    result.problems.push(warning("sizes_differ", message));
  }
  return result;
}
