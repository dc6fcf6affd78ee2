import type { Context } from "../../base/call/context.ts";
import { type Problem, warning } from "../../base/errors/problem.ts";
import { decodeImage, readImageFile } from "../../base/images/read.ts";
import { type Box, boxOf, boxWithin, contains, gap, grown, relativeTo } from "../geometry.ts";
import { claimPng, regionOf, savePng } from "../picture.ts";
import { type Annotation, arrangeCallouts, type Callout, drawCallouts } from "./callouts.ts";
import { drawGrid, drawPlacementMap, gridStepFor } from "./debug-overlays.ts";
import { missingGlyphs } from "./label.ts";
import { type Style, styleFor } from "./style.ts";

export interface AnnotateRequest {
  image: string;
  output: string;
  overwrite?: boolean;
  annotations?: (Omit<Annotation, "box"> & { box: number[] })[];
  crop?: number[];
  grid?: boolean | number;
  debug?: boolean;
}

function farLabels(callouts: readonly Callout[], style: Style): Problem[] {
  return callouts.flatMap(({ annotation, target, placement }) => {
    const distance = placement ? Math.round(gap(placement.box, target)) : 0;
    const message = `"${annotation.label}" found room only ${distance} px from its target. Use fewer or shorter labels.`;
    return distance > 2 * style.longestLeader ? [warning("far_label", message)] : [];
  });
}

export async function annotateImage(context: Context, request: AnnotateRequest) {
  const { workspace } = context;
  const { image, crop, grid, debug } = request;
  const output = await claimPng(workspace, request, [image]);
  const source = await decodeImage(await readImageFile(workspace, image));
  const region = crop ? boxWithin(crop, "crop", boxOf(source), image) : boxOf(source);

  const problems: Problem[] = [];
  const annotations = (request.annotations ?? []).map((given, at): Annotation => {
    const [name, frame] = [`annotations[${at}].box`, crop ? "the crop" : image];
    const box = boxWithin(given.box, name, region, frame);
    if (!contains(grown(region, 1), given.box as Box))
      problems.push(warning("box_clipped", `${name} reaches past ${frame}, and was cut to [${box.join(", ")}].`));
    return { ...given, box: relativeTo(box, region) };
  });

  const picture = crop ? regionOf(source, region) : source;
  const style = styleFor(source.width);
  const { callouts, extent } = await arrangeCallouts(context, picture, annotations, { style, mayWiden: true });
  const widened = !contains(boxOf(picture), extent);
  const canvas = widened ? regionOf(picture, extent, "#fff") : picture;
  if (widened)
    problems.push(warning("canvas_widened", "A margin was added at the right or the bottom to fit the labels."));

  const pen = canvas.getContext("2d");
  if (grid) drawGrid(pen, region, grid === true ? gridStepFor(region) : grid);
  if (debug) drawPlacementMap(pen, callouts, style);
  drawCallouts(pen, callouts, style);
  problems.push(...farLabels(callouts, style), ...missingGlyphs(annotations.map(({ label }) => label)));
  const labels = callouts.flatMap(({ annotation: { label = "" }, placement }) =>
    placement ? [{ label, box: placement.box }] : [],
  );
  return { ...(await savePng(context, output, canvas)), labels, problems };
}
