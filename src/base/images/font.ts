import { createRequire } from "node:module";
import { unavailable } from "../package/optional.ts";
import { loadCanvas } from "./canvas.ts";

const PACKAGE = "dejavu-fonts-ttf";
const FILES = { regular: "DejaVuSans.ttf", bold: "DejaVuSans-Bold.ttf" };
// DejaVu has no Chinese, Japanese, Korean, Indic or Thai letters, so the machine's own fonts stand behind it.
const FALLBACKS =
  /^(Noto Sans (CJK|SC|JP|KR|Devanagari|Thai)|Noto Color Emoji|PingFang|Hiragino Sans|Apple (SD Gothic|Color Emoji)|Microsoft YaHei|Yu Gothic|Malgun Gothic|Nirmala UI|Leelawadee|Segoe UI Emoji|WenQuanYi|Droid Sans Fallback)/;

type Weight = keyof typeof FILES;

const familyLists = new Map<Weight, string>();

function register(weight: Weight): string {
  const { GlobalFonts } = loadCanvas();
  const family = `Plumbline ${weight}`;
  try {
    const path = createRequire(import.meta.url).resolve(`${PACKAGE}/ttf/${FILES[weight]}`);
    if (!GlobalFonts.registerFromPath(path, family)) throw new Error(`${path} is not a font`);
  } catch (error) {
    throw unavailable(PACKAGE, error);
  }
  const installed = GlobalFonts.families.map((known) => known.family).filter((name) => FALLBACKS.test(name));
  return [family, ...installed].map((name) => `"${name}"`).join(", ");
}

/** A value for `pen.font`, in the font that ships with Plumbline. Without one, a canvas silently draws no text. */
export function font(pixels: number, weight: Weight = "regular"): string {
  const families = familyLists.get(weight) ?? register(weight);
  familyLists.set(weight, families);
  return `${pixels}px ${families}`;
}
