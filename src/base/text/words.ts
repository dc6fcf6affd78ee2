const UNSPACED = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}]/u;

export const wordSet = (list: string): ReadonlySet<string> => new Set(list.trim().split(/\s+/));

const FUNCTION_WORDS = wordSet(`a about after again all also an and any are as at be because been before being both but
  by can could did didn do does doesn for from had has have he her here his how i if in instead into is isn it its just
  me more my no not of on one only or other our out over s she should so some such t than that the their them then there
  these they this those though to too up us very was wasn we were what when where which while who why will with without
  would you your`);

/** Lower-case words. Scripts without spaces are cut by the system's dictionary. */
export function wordsIn(text: string): string[] {
  const lower = text.toLowerCase();
  if (!UNSPACED.test(lower)) return lower.match(/[\p{L}\p{M}\p{N}]+/gu) ?? [];
  const segments = new Intl.Segmenter(undefined, { granularity: "word" }).segment(lower);
  return [...segments].filter(({ isWordLike }) => isWordLike).map(({ segment }) => segment);
}

export const contentWords = (text: string): string[] => wordsIn(text).filter((word) => !FUNCTION_WORDS.has(word));

/** Enough to join "cancels", "cancelled" and "cancellation". */
export const stemOf = (word: string): string => word.replace(/(?<=.{3})(?:ing|ed|es|s|e)$/, "").slice(0, 6);

/** A name as a part of a file's name. */
export const slugOf = (name: string): string =>
  name
    .toLowerCase()
    .replace(/[^\p{L}\p{M}\p{N}]+/gu, "-")
    .replace(/^-|-$/g, "");
