import type { Context } from "../../base/call/context.ts";
import { type Problem, warning } from "../../base/errors/problem.ts";
import { assertDrawable, type Size } from "../../base/images/canvas.ts";
import { decodeImage, readImageFile } from "../../base/images/read.ts";
import { plural } from "../../base/text/wording.ts";
import type { Box } from "../geometry.ts";
import { claimPng, savePng } from "../picture.ts";
import { changedRegions, type Region } from "./clusters.ts";
import { bitmapOf, type Channel, differenceOf } from "./difference.ts";
import { drawHeatMap } from "./heat-map.ts";
import { verticalShift } from "./shift.ts";

export interface DiffRequest {
  before: string;
  after: string;
  threshold: number;
  min_pixels: number;
  dilate: number;
  output?: string;
  overwrite?: boolean;
}

function tally({ values }: Channel, threshold: number): { changed: number; faint: number; strongestFaint: number } {
  let [changed, faint, strongestFaint] = [0, 0, 0];
  for (let at = 0; at < values.length; at++) {
    const change = values[at] as number;
    if (change > threshold) changed++;
    else if (change > 0) {
      faint++;
      strongestFaint = Math.max(strongestFaint, change);
    }
  }
  return { changed, faint, strongestFaint };
}

function sizeProblems(before: Size, after: Size): Problem[] {
  if (before.width === after.width && before.height === after.height) return [];
  const ratio = after.width / before.width;
  const isRescaled = ratio !== 1 && Math.abs(before.height * ratio - after.height) < 2;
  const sizes = `The sizes differ: ${before.width} × ${before.height}, then ${after.width} × ${after.height}.`;
  const advice = isRescaled
    ? "One looks like the other at another scale; capture both at the same."
    : "They are aligned at the top left, and what only one has counts as changed.";
  return [warning("sizes_differ", `${sizes} ${advice}`)];
}

export async function diffImages(context: Context, request: DiffRequest) {
  const { workspace } = context;
  const { threshold, min_pixels, dilate, overwrite } = request;
  const inputs = [request.before, request.after];
  const output = request.output ? await claimPng(workspace, { output: request.output, overwrite }, inputs) : undefined;
  const load = async (name: string) => decodeImage(await readImageFile(workspace, name));
  const [before, after] = await Promise.all([load(request.before), load(request.after)]);
  const size = { width: Math.max(before.width, after.width), height: Math.max(before.height, after.height) };
  assertDrawable(size, "The area that the two images cover");

  const bitmaps = [bitmapOf(before), bitmapOf(after)] as const;
  await context.yieldToEventLoop();
  const difference = differenceOf(...bitmaps);
  const { changed, faint, strongestFaint } = tally(difference, threshold);
  await context.yieldToEventLoop();
  const regions = changed > 0 ? changedRegions(difference, threshold, dilate) : [];
  const changes = (keep: (region: Region) => boolean) =>
    regions.filter(keep).map(({ box, pixels }) => ({ box, pixels }));
  const [clusters, small] = [changes(({ area }) => area >= min_pixels), changes(({ area }) => area < min_pixels)];

  const problems = sizeProblems(before, after);
  if (faint > changed) {
    const message = `${plural(faint, "pixel")} changed by at most ${strongestFaint}, which the threshold of ${threshold} leaves out.`;
    problems.push(warning("faint_changes", message));
  }
  const boxes = (list: typeof clusters): Box[] => list.map(({ box }) => box);
  if (output) await savePng(context, output, drawHeatMap(after, difference, boxes(clusters), boxes(small)));
  return {
    identical: changed + faint === 0,
    ...size,
    changed_pixels: changed,
    faint_pixels: faint,
    clusters,
    small_changes: small,
    shift: clusters.length > 0 ? verticalShift(...bitmaps) : undefined,
    output: output?.path,
    problems,
  };
}
