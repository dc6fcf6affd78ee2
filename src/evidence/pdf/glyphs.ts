import type { Size } from "../../base/images/canvas.ts";
import type { OpenPage } from "./file.ts";
import { type Turns, turnSize } from "./geometry.ts";

/** A character, placed on its page as turned to make it upright. */
export interface Glyph {
  char: string;
  left: number;
  right: number;
  baseline: number;
  size: number;
  turns: Turns;
  /** Set at an angle, as a watermark is. */
  slanted: boolean;
  spaceBefore: boolean;
}

interface Transform extends Size {
  x(x: number, y: number): number;
  y(x: number, y: number): number;
}

const LINE_END_HYPHEN = 2;
const IMAGE_OBJECT = 3;
// PDFium gives whole device units, so the device is made this much finer than a point.
const FINENESS = 100;
const PROBE = 1000;

/** From PDF space to the page as displayed, which takes in its rotation and crop box, and then turned. */
function transformOf(page: OpenPage, turns: Turns): Transform {
  const { runtime, handle, scratch } = page;
  const size = turnSize(page, turns);
  const device = [0, 0, Math.round(size.width * FINENESS), Math.round(size.height * FINENESS), turns];
  const probe = (x: number, y: number): [number, number] => {
    runtime.wasmExports.FPDF_PageToDevice(handle, ...device, x, y, scratch, scratch + 4);
    const [across = 0, down = 0] = runtime.HEAP32.subarray(scratch / 4);
    return [across / FINENESS, down / FINENESS];
  };
  const [[e, f], alongX, alongY] = [probe(0, 0), probe(PROBE, 0), probe(0, PROBE)];
  const [a, b] = [(alongX[0] - e) / PROBE, (alongX[1] - f) / PROBE];
  const [c, d] = [(alongY[0] - e) / PROBE, (alongY[1] - f) / PROBE];
  return { ...size, x: (x, y) => a * x + c * y + e, y: (x, y) => b * x + d * y + f };
}

function charOf(code: number): string {
  if (code === LINE_END_HYPHEN) return "-";
  if (code === 9 || code === 10 || code === 13) return " ";
  const isControl = code < 0x20 || (code >= 0x7f && code < 0xa0);
  return isControl || code > 0x10ffff ? "\uFFFD" : String.fromCodePoint(code);
}

/** The page's characters in drawing order, without those that lie outside it. */
export function readGlyphs(page: OpenPage): Glyph[] {
  const { runtime, scratch } = page;
  const pdfium = runtime.wasmExports;
  const transforms = ([0, 1, 2, 3] as const).map((turns) => transformOf(page, turns));
  const display = transforms[0] as Transform;
  const text = pdfium.FPDFText_LoadPage(page.handle);
  const float = (at: number): number => runtime.HEAPF32[scratch / 4 + at] as number;
  const double = (at: number): number => runtime.HEAPF64[scratch / 8 + at] as number;

  function styleAt(index: number): Pick<Glyph, "size" | "turns" | "slanted"> {
    pdfium.FPDFText_GetMatrix(text, index, scratch);
    const fontSize = pdfium.FPDFText_GetFontSize(text, index);
    const [x, y] = [float(0) * fontSize, float(1) * fontSize];
    const quarters = Math.atan2(display.y(0, 0) - display.y(x, y), display.x(x, y) - display.x(0, 0)) / (Math.PI / 2);
    return {
      size: Math.abs((fontSize * (float(0) * float(3) - float(1) * float(2))) / Math.hypot(float(0), float(1))),
      turns: ((Math.round(quarters) + 4) % 4) as Turns,
      slanted: Math.abs(quarters - Math.round(quarters)) > 0.1,
    };
  }

  const glyphs: Glyph[] = [];
  let [object, spaceBefore] = [0, false];
  let style: ReturnType<typeof styleAt> | undefined;
  for (let index = 0, count = pdfium.FPDFText_CountChars(text); index < count; index++) {
    const char = charOf(pdfium.FPDFText_GetUnicode(text, index));
    if (char.trim() === "") {
      spaceBefore = true;
      continue;
    }
    const owner = pdfium.FPDFText_GetTextObject(text, index);
    if (!style || owner !== object) [object, style] = [owner, styleAt(index)];
    const { turns, slanted } = style;

    const to = transforms[turns] as Transform;
    pdfium.FPDFText_GetLooseCharBox(text, index, scratch);
    const across = to.x(float(0), float(1));
    const left = Math.min(across, to.x(float(2), float(3)));
    const right = Math.max(across, to.x(float(2), float(3)));
    const height = Math.abs(to.y(float(0), float(1)) - to.y(float(2), float(3)));
    pdfium.FPDFText_GetCharOrigin(text, index, scratch, scratch + 8);
    const baseline = to.y(double(0), double(1));
    if (!(right > 0 && left < to.width && baseline > 0 && baseline - height < to.height)) continue;
    // A Type 3 font has a scale of its own, so its stated size can be anything.
    const size = style.size > height / 5 ? style.size : height;
    glyphs.push({ char, left, right, baseline, size, turns, slanted, spaceBefore });
    spaceBefore = false;
  }
  pdfium.FPDFText_ClosePage(text);
  return glyphs;
}

/** True when pictures cover most of the page, as on a scan. */
export function isMostlyPicture({ runtime, handle, scratch, width, height }: OpenPage): boolean {
  const pdfium = runtime.wasmExports;
  let area = 0;
  for (let index = pdfium.FPDFPage_CountObjects(handle) - 1; index >= 0; index--) {
    const object = pdfium.FPDFPage_GetObject(handle, index);
    if (pdfium.FPDFPageObj_GetType(object) !== IMAGE_OBJECT) continue;
    pdfium.FPDFPageObj_GetBounds(object, scratch, scratch + 4, scratch + 8, scratch + 12);
    const [left = 0, bottom = 0, right = 0, top = 0] = runtime.HEAPF32.subarray(scratch / 4);
    area += (right - left) * (top - bottom);
  }
  return area > (width * height) / 2;
}
