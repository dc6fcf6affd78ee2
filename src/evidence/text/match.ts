import { endsMidWord, endsWhole, startsWhole } from "./boundaries.ts";
import { DASH, fold, foldPhrase, HYPHEN, isDigit, isWordChar } from "./fold.ts";
import type { Line } from "./lines.ts";
import { ASIDE_END, ASIDE_START, BREAK_HYPHEN, GROUP_SPACE, MAYBE_SPACE } from "./markers.ts";
import type { ReadingOrder } from "./reading-order.ts";

/** The characters of a line's `text` from `start` up to `end`. */
export interface Span {
  line: Line;
  start: number;
  end: number;
}

/** One place where a phrase stands, a span for each line. */
export type Match = [Span, ...Span[]];

/** What the page has between the last character matched and the next. */
type Gap = "none" | "space" | "either";

const widen = (gap: Gap): Gap => (gap === "none" ? "either" : gap);
const isDropCap = (line: Line, next: Line): boolean => line.text.length === 1 && line.size > 1.8 * next.size;

class Search {
  /** The phrase without its spaces, and for each character whether a space stood before it. */
  readonly chars: string;
  readonly #spaced: boolean[];

  constructor(
    readonly order: ReadingOrder,
    phrase: string,
    readonly wholeWords: boolean,
  ) {
    const words = foldPhrase(phrase).split(" ");
    this.chars = words.join("");
    this.#spaced = words.flatMap((word) => word.split("").map((_, at) => at === 0));
  }

  /** Spacing around punctuation is free. Inside words and numbers it must agree: "now here" is not "nowhere". */
  #spacingAgrees(at: number, gap: Gap): boolean {
    if (at === 0 || gap === "either" || this.#spaced[at] === (gap === "space")) return true;
    const [twoBack, before, char] = [this.chars[at - 2], this.chars[at - 1], this.chars[at]];
    if (isDigit(char) && (before === "." || before === ",")) return !isDigit(twoBack);
    if (isDigit(char) && before === HYPHEN && gap === "space") return !this.#spaced[at - 1] || isDigit(twoBack);
    return !(isWordChar(before) && isWordChar(char));
  }

  /** Matches the phrase from its character `at` on. The spans it gives count in folded text. */
  run(line: Line, start: number, from = start, at = 0, gap: Gap = "none"): Span[] | undefined {
    const { folded } = line;
    for (let place = from; ; place++) {
      if (at === this.chars.length)
        return !this.wholeWords || endsWhole(folded, place) ? [{ line, start, end: place }] : undefined;
      const [char, wanted] = [folded[place], this.chars[at]];
      if (char === undefined) return this.#runOn({ line, start, end: place }, at, gap);
      const isDash = char === HYPHEN || char === DASH || char === BREAK_HYPHEN;

      if (isDash ? wanted === HYPHEN : char === wanted) {
        if (!this.#spacingAgrees(at++, gap)) return undefined;
        gap = "none";
      } else if (char === " ") gap = "space";
      else if (char === MAYBE_SPACE || char === GROUP_SPACE || char === ASIDE_END) gap = widen(gap);
      else if (char === ASIDE_START) {
        const quoted = this.run(line, start, place + 1, at, widen(gap));
        if (quoted) return quoted;
        [place, gap] = [Math.max(folded.indexOf(ASIDE_END, place), place), widen(gap)];
      } else if (char === "^") {
        // "m2" may stand for m², but "102" not for 10².
        if (isDigit(this.chars[at - 1])) return undefined;
      } else if (isDash && char !== BREAK_HYPHEN) {
        // Between words a dash may be typed as a space. Beside a number it may be a sign or a range.
        if (isDigit(wanted) || !isWordChar(wanted) || !isWordChar(this.chars[at - 1])) return undefined;
        gap = "space";
      } else if (char !== BREAK_HYPHEN) return undefined;
    }
  }

  #runOn(span: Span, at: number, gap: Gap): Span[] | undefined {
    const { line } = span;
    const joined = line.folded.endsWith(BREAK_HYPHEN);
    for (const next of this.order.next.get(line) ?? []) {
      const open = isDropCap(line, next) || line.folded.endsWith("/");
      const rest = this.run(next, 0, 0, at, joined ? gap : open ? "either" : "space");
      if (rest) return [span, ...rest];
    }
    return undefined;
  }
}

function unfold({ line, start, end }: Span): Span {
  const origins: number[] = [];
  fold(line.text, origins);
  const last = origins[end - 1] ?? 0;
  return { line, start: origins[start] ?? 0, end: origins.slice(end).find((at) => at > last) ?? line.text.length };
}

/** Every place where a phrase stands, in drawing order. Without `wholeWords`, also inside longer words and numbers. */
export function findPhrase(order: ReadingOrder, phrase: string, { wholeWords = true } = {}): Match[] {
  const search = new Search(order, phrase, wholeWords);
  const first = search.chars[0];
  const matches: Match[] = [];
  if (first === undefined) return matches;
  for (const line of order.lines) {
    const folded = first === HYPHEN ? line.folded.replaceAll(DASH, HYPHEN) : line.folded;
    for (let at = folded.indexOf(first); at >= 0; at = folded.indexOf(first, at + 1)) {
      if (wholeWords && (at === 0 ? endsMidWord(order.previous.get(line)?.folded) : !startsWhole(line.folded, at)))
        continue;
      const spans = search.run(line, at);
      if (spans) matches.push(spans.map(unfold) as Match);
    }
  }
  return matches;
}
