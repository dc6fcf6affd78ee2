import type { Size } from "../../base/images/canvas.ts";
import type { OpenPage } from "./file.ts";
import { type Box, type Turns, turnSize } from "./geometry.ts";

const WITH_ANNOTATIONS = 0x01;
const RGBA_ORDER = 0x10;
const WHITE = 0xffffffff;
const MAX_PIXELS = 16e6;

export interface Raster extends Size {
  rgba: Uint8ClampedArray;
  /** Pixels per point. */
  scale: number;
  /** What it shows of its page. */
  region: Box;
}

export const inPixels = (box: Box, { region, scale }: Raster): Box =>
  box.map((edge, at) => (edge - (region[at % 2] as number)) * scale) as Box;

/** Draws one region of a turned page and no more. A region too large for `dpi` is drawn coarser. */
export function rasterize(page: OpenPage, turns: Turns, [x0, y0, x1, y1]: Box, dpi: number): Raster {
  const { runtime, handle } = page;
  const pdfium = runtime.wasmExports;
  const scale = Math.min(dpi / 72, Math.sqrt(MAX_PIXELS / ((x1 - x0) * (y1 - y0))));
  const pixels = (points: number): number => Math.round(points * scale);
  const [width, height] = [Math.max(pixels(x1 - x0), 1), Math.max(pixels(y1 - y0), 1)];
  const whole = turnSize(page, turns);
  const placement = [-x0, -y0, whole.width, whole.height].map(pixels);

  const bitmap = pdfium.FPDFBitmap_Create(width, height, 1);
  pdfium.FPDFBitmap_FillRect(bitmap, 0, 0, width, height, WHITE);
  pdfium.FPDF_RenderPageBitmap(bitmap, handle, ...placement, turns, WITH_ANNOTATIONS | RGBA_ORDER);
  const start = pdfium.FPDFBitmap_GetBuffer(bitmap);
  const rgba = new Uint8ClampedArray(runtime.HEAPU8.subarray(start, start + width * height * 4));
  pdfium.FPDFBitmap_Destroy(bitmap);
  return { width, height, rgba, scale, region: [x0, y0, x1, y1] };
}
