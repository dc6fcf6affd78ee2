import { applyPalette, GIFEncoder, type Palette, quantize } from "gifenc";
import type { Canvas } from "../../base/images/canvas.ts";
import { bitmapOf } from "../diff/difference.ts";

const UNCHANGED = 255;
const KEEP_PREVIOUS_FRAME = 1;
// A quantiser merges the near-whites that a page's panels and borders are made of, so the commonest stay exact.
const EXACT_COLOURS = 64;

const bytesOf = ({ buffer, byteOffset, byteLength }: Uint32Array): Uint8Array =>
  new Uint8Array(buffer, byteOffset, byteLength);

function commonestFirst(colours: Uint32Array): number[] {
  const counts = new Map<number, number>();
  for (let start = 0, end = 1; start < colours.length; end++) {
    const colour = colours[start] as number;
    if (colours[end] === colour) continue;
    counts.set(colour, (counts.get(colour) ?? 0) + end - start);
    start = end;
  }
  return [...counts].sort((a, b) => b[1] - a[1]).map(([colour]) => colour);
}

/** At most 255 colours, and an index into them for each of the given pixels. */
function reduceColours(colours: Uint32Array): { palette: Palette; indexes: Uint8Array } {
  const distinct = commonestFirst(colours);
  const exact = distinct.length <= UNCHANGED ? distinct : distinct.slice(0, EXACT_COLOURS);
  const indexOf = new Map(exact.map((colour, at) => [colour, at]));
  const palette = exact.map((colour) => [...bytesOf(Uint32Array.of(colour)).subarray(0, 3)]);
  if (exact.length < distinct.length) {
    const others = Uint32Array.from(distinct.slice(EXACT_COLOURS));
    palette.push(...quantize(bytesOf(others), UNCHANGED - EXACT_COLOURS));
    for (const [at, index] of applyPalette(bytesOf(others), palette).entries())
      indexOf.set(others[at] as number, index);
  }
  const indexes = new Uint8Array(colours.length);
  for (let at = 0; at < colours.length; at++)
    indexes[at] = (
      at > 0 && colours[at] === colours[at - 1] ? indexes[at - 1] : indexOf.get(colours[at] as number)
    ) as number;
  return { palette, indexes };
}

/** A looping GIF in which each frame holds only the pixels that changed, in a palette of its own. */
export class GifWriter {
  readonly #encoder = GIFEncoder();
  #previous: Uint32Array | undefined;
  frames = 0;
  milliseconds = 0;

  /** `frame` is opaque, and as large as the others. */
  add(frame: Canvas, milliseconds: number): void {
    const { width, height, values } = bitmapOf(frame);
    const previous = this.#previous;
    const places = new Uint32Array(values.length);
    let count = 0;
    for (let at = 0; at < values.length; at++) if (values[at] !== previous?.[at]) places[count++] = at;
    const changed = places.subarray(0, count);
    const { palette, indexes } = reduceColours(changed.map((at) => values[at] as number));
    const image = new Uint8Array(values.length).fill(UNCHANGED);
    for (let at = 0; at < count; at++) image[changed[at] as number] = indexes[at] as number;
    while (palette.length <= UNCHANGED) palette.push([0, 0, 0]);

    // GIF counts in hundredths of a second, and browsers slow down anything under two.
    const delay = Math.max(20, Math.round(milliseconds / 10) * 10);
    const options = { palette, delay, transparentIndex: UNCHANGED, dispose: KEEP_PREVIOUS_FRAME };
    this.#encoder.writeFrame(image, width, height, { ...options, transparent: previous !== undefined });
    this.#previous = values;
    this.frames++;
    this.milliseconds += delay;
  }

  finish(): Uint8Array {
    this.#encoder.finish();
    return this.#encoder.bytes();
  }
}
