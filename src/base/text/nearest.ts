import { distance } from "fastest-levenshtein";

const COMPARED_LENGTH = 200;

/** The candidates most like a mistyped name, best first. */
export function nearest(name: string, candidates: Iterable<string>, count = 3): string[] {
  const simplify = (text: string): string => text.slice(0, COMPARED_LENGTH).toLowerCase();
  const wanted = simplify(name);
  const unlikeness = (candidate: string): number => {
    const other = simplify(candidate);
    const edits = distance(wanted, other) / Math.max(wanted.length, other.length, 1);
    return wanted.length > 2 && other.length > 2 && (other.includes(wanted) || wanted.includes(other))
      ? edits / 2
      : edits;
  };
  return [...new Set(candidates)]
    .map((candidate) => ({ candidate, score: unlikeness(candidate) }))
    .sort((a, b) => a.score - b.score)
    .slice(0, count)
    .map(({ candidate }) => candidate);
}

/** A hint that offers the nearest names. */
export function didYouMean(name: string, candidates: Iterable<string>, count = 3): string | undefined {
  const names = nearest(name, candidates, count).map((candidate) => JSON.stringify(candidate));
  return names.length ? `Did you mean ${names.join(" or ")}?` : undefined;
}
