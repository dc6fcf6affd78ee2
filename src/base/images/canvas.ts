import type { Canvas, SKRSContext2D } from "@napi-rs/canvas";
import { Failure } from "../errors/failure.ts";
import { requireOptional } from "../package/optional.ts";

export type { Canvas };
export type Pen = SKRSContext2D;

export interface Size {
  width: number;
  height: number;
}

// Four bytes a pixel, and a tool holds a few copies.
export const MAX_PIXELS = 64_000_000;
export const MAX_SIDE = 32_000;

export const loadCanvas = (): typeof import("@napi-rs/canvas") => requireOptional("@napi-rs/canvas");

export function assertDrawable({ width, height }: Size, name: string, hint?: string): void {
  if (width * height <= MAX_PIXELS && Math.max(width, height) <= MAX_SIDE) return;
  const limit = `${MAX_PIXELS / 1e6} million pixels and ${MAX_SIDE} a side`;
  throw new Failure("too_large", `${name} has ${width} × ${height} pixels; the limit is ${limit}.`, hint);
}

/** A canvas within the size limit, transparent unless a `background` is given. */
export function newCanvas(size: Size, background?: string): { canvas: Canvas; pen: Pen } {
  assertDrawable(size, "The picture");
  const canvas = loadCanvas().createCanvas(size.width, size.height);
  const pen = canvas.getContext("2d");
  if (background) {
    pen.fillStyle = background;
    pen.fillRect(0, 0, size.width, size.height);
  }
  return { canvas, pen };
}

/** Rows of red, green, blue and alpha bytes. */
export const pixelsOf = (canvas: Canvas): Uint8ClampedArray =>
  canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height).data;

export function canvasFromPixels(pixels: Uint8ClampedArray, size: Size): Canvas {
  const { canvas, pen } = newCanvas(size);
  pen.putImageData(new (loadCanvas().ImageData)(pixels, size.width, size.height), 0, 0);
  return canvas;
}
