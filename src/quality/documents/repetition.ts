import { wordSet } from "../../base/text/words.ts";
import type { Passage } from "./document.ts";

const FEWEST_WORDS = 3;
const WORDS_PER_LINE = 20;
const NEW_SHARE = 0.5;
const FILLER = /lorem ipsum|^\W*(todo|tbd|placeholder)\b/i;
const COMMON_WORDS = wordSet(`a an and are as at be but by can for from has have if in into is it its no not of on or so
  that the then this to was when which while will with`);

/** Numbers are dropped, so that a counter does not make a line new. Han and kana have no spaces between words. */
export const wordsOf = (text: string): string[] =>
  text.toLowerCase().match(/[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}]{1,2}|[\p{L}\p{M}_]+/gu) ?? [];

const withoutPaths = (text: string): string => text.replace(/(?<!\S)\S+\.\w+:\d\S*/g, " ");

/** The words that say what a text is about. */
export const topicWords = (text: string): Set<string> =>
  new Set(wordsOf(withoutPaths(text)).filter((word) => word.length > 1 && !COMMON_WORDS.has(word)));

/** Tells whether each text in turn says something new: enough of its word pairs have not come before. */
function noveltyJudge(newShare: number): (words: readonly string[]) => boolean {
  const seen = new Set<string>();
  return (words) => {
    const before = seen.size;
    for (let at = 1; at < words.length; at++) seen.add(`${words[at - 1]} ${words[at]}`);
    return new Set(words).size >= FEWEST_WORDS && seen.size - before >= newShare * (words.length - 1);
  };
}

/** Lines that say something new. Headings, code, filler and repeats do not count, and a long line counts as several. */
export function substantiveLines({ document, start, end }: Passage, earlier: readonly Passage[] = []): number {
  const isNew = noveltyJudge(NEW_SHARE);
  const wordsIn = (line: string): string[] => wordsOf(line.replace(/(?<!\S)\S+\/(?=\S+:\d)/g, ""));
  for (const { text } of earlier) for (const line of text.split("\n")) isNew(wordsIn(line));
  let count = 0;
  for (const line of document.prose.slice(start, end)) {
    const words = wordsIn(line);
    if (!line.startsWith("#") && !FILLER.test(line) && isNew(words))
      count += Math.max(1, Math.floor(words.length / WORDS_PER_LINE));
  }
  return count;
}

/** Without the entries that only repeat earlier ones. Entries share their labels, so less of one need be new. */
export function distinct<Item extends Passage>(items: readonly Item[]): Item[] {
  const isNew = noveltyJudge(NEW_SHARE / 2);
  return items.filter(({ text }) => !FILLER.test(text) && isNew(wordsOf(withoutPaths(text))));
}
