import { oneLine } from "../../base/text/wording.ts";

const LISTED_RANGES = 12;

/** As in "page 3" and "pages 1-4, 9". */
export function pageList(numbers: readonly number[]): string {
  const sorted = [...new Set(numbers)].sort((a, b) => a - b);
  const firsts = sorted.filter((number, at) => sorted[at - 1] !== number - 1);
  const lasts = sorted.filter((number, at) => sorted[at + 1] !== number + 1);
  const ranges = firsts.map((first, at) => (first === lasts[at] ? first : `${first}-${lasts[at]}`));
  const more = ranges.length > LISTED_RANGES ? " and more" : "";
  return `${sorted.length === 1 ? "page" : "pages"} ${ranges.slice(0, LISTED_RANGES).join(", ")}${more}`;
}

export const quoted = (phrase: string): string => `“${oneLine(phrase)}”`;
