import { type Problem, warning } from "../../base/errors/problem.ts";
import { newCanvas, type Pen, pixelsOf, type Size } from "../../base/images/canvas.ts";
import { font } from "../../base/images/font.ts";
import { type Box, centreOf, rectOf } from "../geometry.ts";
import { TONES, type Tone } from "./style.ts";

// In multiples of the font size.
const LINE_HEIGHT = 1.25;
const MARGIN = { x: 0.5, y: 0.25 };
const LINE_WIDTH = { longest: 18, shortest: 6 };

const NOT_A_CHARACTER = "\u{10FFFF}";

export interface Label extends Size {
  lines: string[];
  fontSize: number;
}

const graphemesOf = (text: string): string[] =>
  Array.from(new Intl.Segmenter("en").segment(text), ({ segment }) => segment);

function wrap(paragraph: string, fits: (line: string) => boolean): string[] {
  const words = paragraph.match(/\S+\s*/g) ?? [];
  const pieces = words.flatMap((word) => (fits(word.trimEnd()) ? [word] : graphemesOf(word)));
  const lines = [""];
  for (const piece of pieces) {
    const longer = lines.at(-1) + piece;
    if (fits(longer.trimEnd())) lines[lines.length - 1] = longer;
    else lines.push(piece);
  }
  return lines.map((line) => line.trim());
}

/** Breaks a label into lines that suit a picture of this width. */
export function layOutLabel(text: string, fontSize: number, pictureWidth: number): Label {
  const { pen } = newCanvas({ width: 1, height: 1 });
  pen.font = font(fontSize, "bold");
  const widthOf = (line: string): number => pen.measureText(line).width;
  const room = Math.max(LINE_WIDTH.shortest * fontSize, Math.min(LINE_WIDTH.longest * fontSize, pictureWidth * 0.75));
  const paragraphs = text.trim().split(/\r?\n/);
  const lines = paragraphs.flatMap((paragraph) => wrap(paragraph, (line) => widthOf(line) <= room));
  const width = Math.ceil(Math.max(...lines.map(widthOf)) + 2 * MARGIN.x * fontSize);
  return { lines, fontSize, width, height: Math.ceil((lines.length * LINE_HEIGHT + 2 * MARGIN.y) * fontSize) };
}

/** On a plate of its tone, since orange letters alone cannot be read on a white or a busy page. */
export function drawLabel(pen: Pen, { lines, fontSize }: Label, box: Box, tone: Tone): void {
  pen.fillStyle = TONES[tone].colour;
  pen.beginPath();
  pen.roundRect(...rectOf(box), fontSize * 0.4);
  pen.fill();
  Object.assign(pen, { font: font(fontSize, "bold"), textAlign: "center", fillStyle: TONES[tone].text });
  for (const [at, line] of lines.entries())
    pen.fillText(line, centreOf(box)[0], box[1] + (MARGIN.y + at * LINE_HEIGHT + 0.97) * fontSize);
}

function glyphOf(character: string): Buffer {
  const { canvas, pen } = newCanvas({ width: 24, height: 24 });
  pen.font = font(16, "bold");
  pen.fillText(character, 2, 18);
  return Buffer.from(pixelsOf(canvas));
}

/** Warns of characters that no font here has, and that are therefore drawn as empty boxes. */
export function missingGlyphs(texts: readonly (string | undefined)[]): Problem[] {
  const unusual = new Set(texts.join("").match(/[^\p{ASCII}\p{Z}\p{C}\p{M}]/gu));
  if (unusual.size === 0) return [];
  const emptyBox = glyphOf(NOT_A_CHARACTER);
  const missing = [...unusual].filter((character) => glyphOf(character).equals(emptyBox));
  const message = `No font on this machine has ${missing.join(" ")}. Reword the label, or install the Noto fonts.`;
  return missing.length > 0 ? [warning("missing_glyphs", message)] : [];
}
