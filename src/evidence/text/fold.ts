import { ASIDE_END, ASIDE_START } from "./markers.ts";

export const HYPHEN = "-";
/** Reads as a hyphen, but parts words where a hyphen joins them. */
export const DASH = "—";
const QUOTE = "'";

const ORNAMENT = /[®™©•◦▪■●‣]/;
const SUPERSCRIPT = /[⁰¹²³⁴-⁹⁺⁻]/;
const SPECIAL_CASES: readonly [pattern: RegExp, folded: string][] = [
  [/["`´‘’‚‛“”„‟′″‹›«»ʼʹ＂＇]/, QUOTE],
  [/[‐‑‒–−﹣－]/, HYPHEN],
  [/[—―⸺⸻]/, DASH],
  [/[\p{Cf}\p{Variation_Selector}]/u, ""],
  [/\s/, " "],
  [/[ßẞ]/, "ss"],
  [/[ıİ]/, "i"],
  [/ς/, "σ"],
  [/[æÆ]/, "ae"],
  [/[œŒ]/, "oe"],
  [/∗/, "*"],
  [/×/, "x"],
];

const foldedChars = new Map<string, string>();

function foldAnew(char: string): string {
  const special = SPECIAL_CASES.find(([pattern]) => pattern.test(char));
  if (special) return special[1];
  if (ORNAMENT.test(char)) return ASIDE_START + char + ASIDE_END;
  const folded = char.normalize("NFKD").toLowerCase().replace("−", HYPHEN);
  // Without the space, 3½ would read as 31/2.
  return folded.includes("⁄") ? `${folded.length > 1 ? " " : ""}${folded.replace("⁄", "/")}` : folded;
}

function foldChar(char: string): string {
  if (!foldedChars.has(char)) foldedChars.set(char, foldAnew(char));
  return foldedChars.get(char) as string;
}

/**
 * Takes out the differences between text as typeset and as typed: case, ligatures, the encoding of accents, and the
 * kind of quote or dash. `origins`, if given, gets the place in `text` of each character of the result.
 */
export function fold(text: string, origins?: number[]): string {
  const parts: string[] = [];
  let at = 0;
  for (const char of text) {
    let folded = foldChar(char);
    if (char > "~" && SUPERSCRIPT.test(char) && !SUPERSCRIPT.test(text.charAt(at - 1))) folded = `^${folded}`;
    const last = parts.at(-1);
    // Two single quotes stand for a double one, and two hyphens for a dash.
    if (folded === HYPHEN && (last === HYPHEN || last === DASH)) parts[parts.length - 1] = DASH;
    else if (folded !== "" && !(folded === QUOTE && last === QUOTE)) {
      parts.push(folded);
      origins?.push(...Array<number>(folded.length).fill(at));
    }
    at += char.length;
  }
  return parts.join("");
}

/** A phrase as typed, in the form that is searched for. */
export const foldPhrase = (phrase: string): string =>
  fold(
    phrase
      .replace(/\p{Cc}/gu, " ")
      .split(ORNAMENT)
      .join(" "),
  )
    .replaceAll(DASH, HYPHEN)
    .replace(/ +/g, " ")
    .trim();

/** Scripts that are written without spaces between words. */
export const UNSPACED = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}ー\u3099\u309A]/u;

export const isDigit = (char = ""): boolean => char >= "0" && char <= "9";

/** True for a letter, digit or accent of a script whose words end at spaces, and for what may be one. */
export const isWordChar = (char = ""): boolean =>
  char < "\x80"
    ? (char >= "a" && char <= "z") || isDigit(char)
    : /[\p{L}\p{N}\p{M}\p{Co}\uFFFD]/u.test(char) && !UNSPACED.test(char);
