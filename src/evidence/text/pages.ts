import type { Size } from "../../base/images/canvas.ts";
import type { PdfFile } from "../pdf/file.ts";
import { isMostlyPicture, readGlyphs } from "../pdf/glyphs.ts";
import { type Line, onSameRow, toLines } from "./lines.ts";
import { plainText } from "./markers.ts";

// A scan may still carry a stamp or a page number as text.
const MOST_GLYPHS_ON_A_SCAN = 80;

export interface Page extends Size {
  number: number;
  lines: Line[];
  /** Why what a person sees on the page cannot be searched. */
  unreadable?: "scanned" | "garbled";
}

export function readPage(file: PdfFile, number: number): Page {
  const page = file.page(number);
  const glyphs = readGlyphs(page);
  const scanned = glyphs.length < MOST_GLYPHS_ON_A_SCAN && isMostlyPicture(page);
  const unknown = glyphs.filter(({ char }) => char >= "\uE000" && /[\p{Co}\uFFFD]/u.test(char));
  const unreadable = scanned ? "scanned" : unknown.length > glyphs.length / 3 ? "garbled" : undefined;
  return { number, width: page.width, height: page.height, lines: toLines(glyphs, number), unreadable };
}

export const pageText = ({ lines }: Page): string =>
  lines
    .map((line, at) => (at === 0 ? "" : onSameRow(line, lines[at - 1] as Line) ? " " : "\n") + plainText(line.text))
    .join("");
