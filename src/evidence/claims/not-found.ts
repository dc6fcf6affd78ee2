import { invalidArgument } from "../../base/errors/failure.ts";
import { clip } from "../../base/text/wording.ts";
import { findPhrase } from "../text/match.ts";
import { enclosingPassage, nearestPassage, type Passage } from "../text/nearest.ts";
import type { ReadingOrder } from "../text/reading-order.ts";
import { quoted } from "../text/wording.ts";

const CLOSING_MARK = /(?<=.)[.,;:]\s*$/;
const LONGEST_PHRASE = 2000;

/** Why a phrase was not found, and the real words most like it. */
export function explainNotFound(
  order: ReadingOrder,
  phrase: string,
  pages: number[] = [],
): { message: string; nearest?: Passage } {
  const fragments = findPhrase(order, phrase, { wholeWords: false });
  const inside = fragments.find(([{ line }]) => pages.includes(line.page)) ?? fragments[0];
  const { nearest, close } = inside
    ? { nearest: enclosingPassage(order, inside), close: true }
    : nearestPassage(order, phrase, pages);
  // The full stop after the real words is no part of the difference.
  if (nearest && !CLOSING_MARK.test(phrase)) nearest.text = nearest.text.replace(CLOSING_MARK, "");
  const sentences = [
    `${quoted(phrase)} ${inside ? "stands only inside a longer word or number" : "is not in the source"}.`,
    nearest && close ? `Page ${nearest.page} has ${quoted(nearest.text)}.` : "Nothing there is much like it.",
    /\S\s*(?:\.\.\.|…)\W*\w/.test(phrase) && "An ellipsis skips nothing: give each part as an anchor of its own.",
  ];
  return { message: sentences.filter(Boolean).join(" "), nearest };
}

/** A phrase of spaces or punctuation alone would be found everywhere and prove nothing. */
export function assertPhrase(phrase: string, subject: string): void {
  if (/[\p{L}\p{N}]/u.test(phrase) && phrase.length <= LONGEST_PHRASE) return;
  const got = JSON.stringify(clip(phrase, 40));
  const expected = `a letter or digit, and at most ${LONGEST_PHRASE} characters`;
  throw invalidArgument(`${subject} must have ${expected}; got ${got}.`);
}
