import { assertDrawable, type Canvas, loadCanvas, newCanvas, type Pen } from "../../base/images/canvas.ts";
import { font } from "../../base/images/font.ts";
import type { Claim } from "./crops.ts";
import { FRAME } from "./regions.ts";

// In points.
const [MARGIN, TEXT_SIZE, LINE_HEIGHT] = [8, 7.5, 10.5];
const [GREY, RED] = ["#4d4d4d", "#b42318"];

type Block = { height: number } & ({ text: string; colour: string } | { png: Buffer; width: number });

function wrap(pen: Pen, text: string): string[] {
  const lines = [""];
  // A long run without spaces, such as a URL, breaks too.
  for (const word of text.match(/\S{1,40}\s*/gu) ?? []) {
    if (pen.measureText(lines.at(-1) + word.trimEnd()).width > FRAME.width) lines.push(word);
    else lines[lines.length - 1] += word;
  }
  return lines;
}

/** The crops alone, one under another with their captions, down to `maxHeight` points. */
export async function toContactSheet(claims: readonly Claim[], dpi: number, maxHeight = Infinity): Promise<Canvas> {
  const ruler = newCanvas({ width: 1, height: 1 }).pen;
  ruler.font = font(TEXT_SIZE);
  const textBlocks = (text: string, colour: string): Block[] =>
    wrap(ruler, text).map((line) => ({ text: line, colour, height: LINE_HEIGHT }));
  const blocks = claims.flatMap(({ warnings, crops }) => [
    ...warnings.flatMap((warning) => textBlocks(warning, RED)),
    ...crops.flatMap(({ caption, png, width, height }) => [
      ...textBlocks(caption, GREY),
      { png, width, height: height + MARGIN },
    ]),
  ]);

  const scale = dpi / 72;
  const length = Math.min(
    blocks.reduce((sum, { height }) => sum + height, MARGIN),
    maxHeight,
  );
  const size = { width: Math.ceil((FRAME.width + 2 * MARGIN) * scale), height: Math.ceil(length * scale) };
  assertDrawable(size, "The sheet of crops", "Lower dpi, use fewer sections, or write .docx or .html.");
  const { canvas, pen } = newCanvas(size, "#fff");
  pen.scale(scale, scale);
  [pen.font, pen.imageSmoothingQuality] = [font(TEXT_SIZE), "high"];
  let top = MARGIN;
  for (const block of blocks) {
    if (top > length) break;
    if ("png" in block)
      pen.drawImage(await loadCanvas().loadImage(block.png), MARGIN, top, block.width, block.height - MARGIN);
    else {
      pen.fillStyle = block.colour;
      pen.fillText(block.text, MARGIN, top + TEXT_SIZE);
    }
    top += block.height;
  }
  return canvas;
}
