import { type Canvas, pixelsOf } from "../../base/images/canvas.ts";
import { type Box, clamp } from "../geometry.ts";

const CELL = 4;

export type Brightness = (box: Box) => { mean: number; deviation: number };

/** Summed-area tables over small cells, which give the brightness under any box in constant time. */
export function measureBrightness(picture: Canvas): Brightness {
  const { width, height } = picture;
  const pixels = pixelsOf(picture);
  const [columns, rows] = [Math.ceil(width / CELL), Math.ceil(height / CELL)];
  const stride = columns + 1;
  const [sums, squares] = [new Float64Array(stride * (rows + 1)), new Float64Array(stride * (rows + 1))];
  const byte = (at: number): number => pixels[at] as number;
  const read = (table: Float64Array, at: number): number => table[at] as number;

  for (let y = 0, at = 0; y < height; y++) {
    const row = (Math.floor(y / CELL) + 1) * stride + 1;
    for (let x = 0; x < width; x++, at += 4) {
      const grey = 0.299 * byte(at) + 0.587 * byte(at + 1) + 0.114 * byte(at + 2);
      const onWhite = 255 + ((grey - 255) * byte(at + 3)) / 255;
      const cell = row + Math.floor(x / CELL);
      sums[cell] = read(sums, cell) + onWhite;
      squares[cell] = read(squares, cell) + onWhite * onWhite;
    }
  }
  for (const table of [sums, squares])
    for (let at = stride + 1; at < table.length; at++)
      if (at % stride > 0)
        table[at] = read(table, at) + read(table, at - 1) + read(table, at - stride) - read(table, at - stride - 1);

  return ([x0, y0, x1, y1]) => {
    const [left, right] = [clamp(Math.floor(x0 / CELL), 0, columns), clamp(Math.ceil(x1 / CELL), 0, columns)];
    const [top, bottom] = [clamp(Math.floor(y0 / CELL), 0, rows), clamp(Math.ceil(y1 / CELL), 0, rows)];
    const count = (Math.min(right * CELL, width) - left * CELL) * (Math.min(bottom * CELL, height) - top * CELL);
    // Past the picture, the canvas is widened in white.
    if (left === right || top === bottom) return { mean: 255, deviation: 0 };
    const average = (table: Float64Array): number => {
      const band = (row: number): number => read(table, row * stride + right) - read(table, row * stride + left);
      return (band(bottom) - band(top)) / count;
    };
    const mean = average(sums);
    return { mean, deviation: Math.sqrt(Math.max(0, average(squares) - mean * mean)) };
  };
}
