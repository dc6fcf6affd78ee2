import { countEach } from "../../base/data/groups.ts";
import { contentWords, stemOf } from "../../base/text/words.ts";

/** The cosine from which a note joins a group. docs/traces.md gives how it was chosen and how well it does. */
const JOINS = 0.25;
const MOST_SHARED_WORDS = 5;

export interface Placement {
  /** Groups are numbered in the order of their first note. */
  group: number;
  /** The cosine to the group that it joined, or 0 if it opened one. */
  similarity: number;
}

/** Ids and amounts differ between two cases of one failure, so words with digits do not count. */
const termsOf = (text: string): string[] => [
  ...new Set(
    contentWords(text)
      .filter((word) => !/\d/.test(word))
      .map(stemOf),
  ),
];

/** Takes notes in order, and puts each into the group whose centre is nearest by TF-IDF, or into a new one. */
export function groupNotes(texts: readonly string[]): Placement[] {
  const notes = texts.map(termsOf);
  const frequency = countEach(notes.flat());
  // The added counts keep a word that two of three notes share from counting as a common one.
  const rarity = (term: string): number => Math.log((notes.length + 20) / ((frequency.get(term) as number) + 3));
  const centres = new Map<string, Map<number, number>>();
  const squaredLengths: number[] = [];

  return notes.map((terms) => {
    const length = Math.hypot(...terms.map(rarity));
    const vector = terms.map((term) => [term, rarity(term) / length] as const);
    const products = new Map<number, number>();
    for (const [term, weight] of vector)
      for (const [group, sum] of centres.get(term) ?? [])
        products.set(group, (products.get(group) ?? 0) + weight * sum);
    let best: Placement = { group: squaredLengths.length, similarity: 0 };
    for (const [group, product] of products) {
      const similarity = product / Math.sqrt(squaredLengths[group] as number);
      if (similarity >= JOINS && similarity > best.similarity) best = { group, similarity };
    }
    squaredLengths[best.group] = (squaredLengths[best.group] ?? 0) + 2 * (products.get(best.group) ?? 0) + 1;
    for (const [term, weight] of vector) {
      const sums = centres.get(term) ?? new Map<number, number>();
      centres.set(term, sums.set(best.group, (sums.get(best.group) ?? 0) + weight));
    }
    return best;
  });
}

/** The words that most of a group's notes share, as a first idea of its name. */
export function sharedWords(texts: readonly string[]): string[] {
  const uses = new Map<string, { word: string; notes: Set<number> }>();
  for (const [at, text] of texts.entries()) {
    for (const word of contentWords(text)) {
      const use = uses.get(stemOf(word)) ?? { word, notes: new Set() };
      uses.set(stemOf(word), use);
      use.notes.add(at);
    }
  }
  const shared = [...uses.values()].filter(({ notes }) => notes.size > Math.max(texts.length / 2, 1));
  return shared
    .sort((a, b) => b.notes.size - a.notes.size)
    .slice(0, MOST_SHARED_WORDS)
    .map(({ word }) => word);
}
