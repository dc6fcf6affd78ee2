import { type Criterion, passes } from "../plan/types.ts";
import { comparePassRates, compareScores } from "../statistics/paired.ts";
import type { ScoreColumn } from "./run-scores.ts";
import type { Id } from "./source.ts";

export const SIGNIFICANCE = 0.05;

export interface ChangedRow {
  id: Id;
  evaluator: string;
  baseline: number;
  candidate: number;
}

/** One evaluator on the rows that both sides have. */
export interface Pairing {
  /** The baseline's, so that a looser threshold cannot hide a regression. */
  criterion: Criterion;
  before: number[];
  after: number[];
  broken: ChangedRow[];
  fixed: ChangedRow[];
  /** Scored in the baseline and an error in the candidate, and the other way round. */
  newErrors: number;
  mendedErrors: number;
}

export function pairScores(ids: readonly Id[], old: ScoreColumn, fresh: ScoreColumn): Pairing {
  const { criterion } = old;
  const pairing: Pairing = { criterion, before: [], after: [], broken: [], fixed: [], newErrors: 0, mendedErrors: 0 };
  for (const [row, id] of ids.entries()) {
    const [baseline, candidate] = [old.scoreAt(row), fresh.scoreAt(row)];
    if (baseline !== undefined && fresh.errors.has(row)) pairing.newErrors++;
    if (candidate !== undefined && old.errors.has(row)) pairing.mendedErrors++;
    if (baseline === undefined || candidate === undefined) continue;
    pairing.before.push(baseline);
    pairing.after.push(candidate);
    const passed = passes(baseline, criterion);
    if (passed !== passes(candidate, criterion))
      pairing[passed ? "broken" : "fixed"].push({ id, evaluator: old.name, baseline, candidate });
  }
  return pairing;
}

/** `measure` says what `baseline`, `candidate` and `difference` are. */
export function changeOf({ criterion, before, after, ...rows }: Pairing) {
  const { name, direction } = criterion;
  const [pairs, fixed, broken] = [before.length, rows.fixed.length, rows.broken.length];
  const isPassFail =
    direction !== "neutral" && [before, after].every((side) => side.every((score) => score === 0 || score === 1));
  const counts = { name, measure: isPassFail ? "pass_rate" : "mean", pairs, fixed, broken } as const;
  if (pairs === 0)
    return {
      ...counts,
      baseline: null,
      candidate: null,
      difference: null,
      stderr: null,
      interval: null,
      p_value: 1,
      verdict: "unclear" as const,
    };

  const level = (scores: number[]): number =>
    scores.reduce((sum, score) => sum + (isPassFail ? Number(passes(score, criterion)) : score), 0) / pairs;
  const test = isPassFail
    ? comparePassRates(pairs, fixed, broken)
    : compareScores(after.map((score, at) => score - (before[at] as number)));
  const improved = test.difference > 0 === (isPassFail || direction === "maximize");
  const isClear = direction !== "neutral" && test.p_value < SIGNIFICANCE;
  const verdict = isClear ? (improved ? "better" : "worse") : "unclear";
  return { ...counts, baseline: level(before), candidate: level(after), ...test, verdict } as const;
}

export type Change = ReturnType<typeof changeOf>;
