import { type Criterion, passes } from "../plan/types.ts";
import type { Trial } from "../store/rows.ts";

/** `scored` has no direction to pass or fail in, and `skipped` has no score. */
export type State = "passed" | "failed" | "scored" | "skipped" | "error" | "pending";

/** Rounded as the store's counts are, so that a mean such as 0.7 does not fall a hair under its threshold. */
export const meanScore = (sum: number, count: number): number =>
  count === 1 ? sum : Number((sum / count).toFixed(12));

/** What the evaluator at this position made of each repeat of a row. */
export const outcomesAt = (repeats: readonly Trial[], at: number): Trial["scores"] =>
  repeats.map(({ scores }) => scores[at]);

/** How one evaluator rates a row, over its repeats. It follows the same rules as `ScoreCounts`. */
export function rowResultOf(repeats: Trial["scores"], criterion: Criterion): { state: State; score?: number } {
  if (repeats.some((outcome) => !outcome || outcome.status === "awaiting")) return { state: "pending" };
  if (repeats.some((outcome) => outcome?.status === "failed")) return { state: "error" };
  const scores = repeats.flatMap((outcome) => outcome?.value?.score ?? []);
  if (scores.length === 0) return { state: "skipped" };
  const score = meanScore(
    scores.reduce((sum, each) => sum + each),
    scores.length,
  );
  const passed = passes(score, criterion);
  if (passed === undefined) return { state: "scored", score };
  return { state: passed ? "passed" : "failed", score };
}

/** Why a row has its result, in the words of the evaluator or of its last error. */
export function reasonOf(repeats: Trial["scores"], criterion: Criterion): string | undefined {
  const telling =
    repeats.find((outcome) => outcome?.status === "failed") ??
    repeats.find((outcome) => passes(outcome?.value?.score, criterion) === false) ??
    repeats[0];
  return telling?.status === "failed" ? telling.exceptions.at(-1) : telling?.value?.explanation;
}

export const shortNumber = (value: number): string => String(Number(value.toFixed(Math.abs(value) < 0.01 ? 5 : 3)));
