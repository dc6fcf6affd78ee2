import { isDigit, isWordChar } from "./fold.ts";
import { BREAK_HYPHEN, GROUP_SPACE } from "./markers.ts";

const NUMBER_JOINERS = `.,:/'${GROUP_SPACE}`;

/** False where a match would start inside a word or number, as in "non-|compliant", "2,|236" and "-|5". */
export function startsWhole(text: string, at: number): boolean {
  const [twoBack, before = "", first] = [text[at - 2], text[at - 1], text[at]];
  if (!isWordChar(first)) return !(isWordChar(before) && /^[-.,]\d/.test(text.slice(at, at + 2)));
  if (isWordChar(before)) return false;
  if (before === "-") return !isWordChar(twoBack) && !isDigit(first);
  if (!isDigit(first) || before === "") return true;
  if (before === "^" || NUMBER_JOINERS.includes(before))
    return !isDigit(twoBack) && (before !== "." || isWordChar(twoBack));
  return true;
}

/** False where a match would end inside a word or number, as in "can|'t", "tax|-free", "18|.5" and "10|²". */
export function endsWhole(text: string, at: number): boolean {
  const [last = "", after, twoOn] = [text[at - 1], text[at], text[at + 1]];
  if (after === undefined) return true;
  if (/\p{M}/u.test(after)) return false;
  if (!isWordChar(last)) return !(isDigit(text[at - 2]) && isDigit(after) && `${NUMBER_JOINERS}-`.includes(last));
  if (isWordChar(after) || after === BREAK_HYPHEN || after === "^") return false;
  if (after === "-") return twoOn !== undefined && !isWordChar(twoOn);
  if (isDigit(last) && isDigit(twoOn)) return !NUMBER_JOINERS.includes(after);
  // A possessive leaves the word as it is.
  return after !== "'" || !isWordChar(twoOn) || (twoOn === "s" && !isWordChar(text[at + 2]));
}

/** True for a line whose last word or number goes on in the next. */
export const endsMidWord = (text = ""): boolean => text.endsWith(BREAK_HYPHEN) || /\d-$/.test(text);
