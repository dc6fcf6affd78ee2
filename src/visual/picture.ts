import type { Context } from "../base/call/context.ts";
import { Failure } from "../base/errors/failure.ts";
import { type Canvas, newCanvas, type Size } from "../base/images/canvas.ts";
import { showPreview } from "../base/images/preview.ts";
import { claimOutput, type Output } from "../base/workspace/output.ts";
import type { Workspace } from "../base/workspace/workspace.ts";
import { type Box, sizeOf } from "./geometry.ts";

/** A copy of one region. Where the region reaches past the picture, it shows `background`. */
export function regionOf(picture: Canvas, region: Box, background?: string): Canvas {
  const { canvas, pen } = newCanvas(sizeOf(region), background);
  pen.drawImage(picture, -region[0], -region[1]);
  return canvas;
}

/** An earlier output may be replaced without asking, but not by a picture that is made from it. */
export async function claimPng(
  workspace: Workspace,
  request: { output: string; overwrite?: boolean },
  inputs: readonly string[],
): Promise<Output> {
  const output = await claimOutput(workspace, request, [".png"]);
  const input = inputs.find((name) => workspace.relative(workspace.readPath(name)) === output.path);
  if (!input || request.overwrite) return output;
  throw new Failure(
    "output_exists",
    `${input} is also the output, and would be lost.`,
    "Choose another path, or pass overwrite.",
  );
}

export async function savePng(context: Context, output: Output, picture: Canvas): Promise<Size & { output: string }> {
  const [bytes] = await Promise.all([picture.encode("png"), showPreview(context, picture)]);
  await output.write(bytes);
  return { output: output.path, width: picture.width, height: picture.height };
}
