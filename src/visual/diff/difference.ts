import { type Canvas, pixelsOf, type Size } from "../../base/images/canvas.ts";

/** One number per pixel, row by row. */
export interface Channel<Values = Uint8Array> extends Size {
  values: Values;
}

export type Bitmap = Channel<Uint32Array>;

export function bitmapOf(picture: Canvas): Bitmap {
  const { buffer, byteOffset, length } = pixelsOf(picture);
  return { width: picture.width, height: picture.height, values: new Uint32Array(buffer, byteOffset, length / 4) };
}

function largestChannelChange(a: number, b: number): number {
  let largest = 0;
  for (let shift = 0; shift < 32; shift += 8)
    largest = Math.max(largest, Math.abs(((a >>> shift) & 255) - ((b >>> shift) & 255)));
  return largest;
}

/** How much each pixel changed, from 0 to 255. The top left corners are aligned, and what only one image has is 255. */
export function differenceOf(before: Bitmap, after: Bitmap): Channel {
  const [width, height] = [Math.max(before.width, after.width), Math.max(before.height, after.height)];
  const values = new Uint8Array(width * height);
  const rowOf = (bitmap: Bitmap, y: number): Uint32Array =>
    bitmap.values.subarray(y * bitmap.width, (y + 1) * bitmap.width);
  for (let y = 0; y < height; y++) {
    const [a, b] = [rowOf(before, y), rowOf(after, y)];
    const shared = Math.min(a.length, b.length);
    for (let x = 0; x < shared; x++)
      if (a[x] !== b[x]) values[y * width + x] = largestChannelChange(a[x] as number, b[x] as number);
    values.fill(255, y * width + shared, y * width + Math.max(a.length, b.length));
  }
  return { width, height, values };
}
