import type { Context } from "../call/context.ts";
import { type Canvas, newCanvas } from "./canvas.ts";

// About 900 tokens for a model, and text of a 1280-pixel page can still be read.
const MAX_PIXELS = 640_000;
const MAX_SIDE = 1500;
const MAX_BYTES = 100_000;
const QUALITIES = [80, 55, 30];

/** Sends a small copy of a picture beside the call's result. On the command line it costs nothing. */
export async function showPreview(context: Pick<Context, "showImage">, picture: Canvas): Promise<void> {
  if (!context.showImage) return;
  const { width, height } = picture;
  const scale = Math.min(1, Math.sqrt(MAX_PIXELS / (width * height)), MAX_SIDE / Math.max(width, height));
  const scaled = (length: number): number => Math.max(1, Math.round(length * scale));
  const { canvas, pen } = newCanvas({ width: scaled(width), height: scaled(height) }, "#fff");
  pen.imageSmoothingQuality = "high";
  pen.drawImage(picture, 0, 0, canvas.width, canvas.height);
  for (const quality of QUALITIES) {
    const data = await canvas.encode("jpeg", quality);
    if (data.length <= MAX_BYTES || quality === QUALITIES.at(-1))
      return context.showImage({ data, mimeType: "image/jpeg" });
  }
}
