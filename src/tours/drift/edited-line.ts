import { hasWords, range, similarity } from "./lines.ts";
import { NEARBY, type UniqueLines } from "./unique-lines.ts";

const SURE_SIMILARITY = 0.6;
const LIKELY_SIMILARITY = 0.45;
const CLEAR_LEAD = 0.15;
const WIDEST_EDIT = 400;

/** The new line that is most likely an edit of the one at `at`, and whether nothing else could be. */
export function findEdit(unique: UniqueLines, at: number): { at: number; clear: boolean } | undefined {
  const { before, after } = unique;
  if (!hasWords(before.key(at))) return undefined;
  const { old, now } = unique.gap(at);
  const fresh = now.filter((other) => before.placesOf(after.key(other)).length === 0).slice(0, WIDEST_EDIT);
  const [best, second] = fresh
    .map((other) => ({ at: other, score: similarity(before.text(at), after.text(other)) }))
    .sort((a, b) => b.score - a.score);
  const inPlace = old.length === now.length ? now[old.indexOf(at)] : undefined;
  if (!best || best.score < LIKELY_SIMILARITY) {
    const rewritten = inPlace !== undefined && fresh.includes(inPlace) && old.length <= NEARBY;
    return rewritten ? { at: inPlace, clear: false } : undefined;
  }

  const similarityToBest = (other: number): number =>
    other === at ? 0 : similarity(before.text(other), after.text(best.at));
  const vanished = old.filter((other) => after.placesOf(before.key(other)).length === 0).slice(0, WIDEST_EDIT);
  const rival = Math.max(second?.score ?? 0, ...vanished.map(similarityToBest));
  const leads = best.at === inPlace ? best.score >= rival : best.score - rival >= CLEAR_LEAD;
  // In a list of routes or imports every entry looks like an edit of every other.
  const isListed = range(at - NEARBY, at + NEARBY + 1).some((other) => similarityToBest(other) > best.score - 0.01);
  // A definition under a new name is the same one only if its body is.
  const sides = before.declared(at) === after.declared(best.at) ? ([-1, 1] as const) : ([1] as const);
  const keepsNeighbour = sides.some((side) => unique.agreement(at, best.at, side) > 0);
  return { at: best.at, clear: best.score >= SURE_SIMILARITY && leads && !isListed && keepsNeighbour };
}
