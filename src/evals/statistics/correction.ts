import { type Interval, Z_95 } from "../../base/statistics/proportion.ts";

/** Positive means passing. */
export interface Confusion {
  tp: number;
  fn: number;
  fp: number;
  tn: number;
}

const clamp = (share: number): number => Math.min(Math.max(share, 0), 1);

/** A share with `extra` trials added, half of them successes, and its variance. */
function smoothed(successes: number, trials: number, extra: number): [share: number, variance: number] {
  const share = (successes + extra / 2) / (trials + extra);
  return [share, (share * (1 - share)) / (trials + extra)];
}

/**
 * Rogan and Gladen's estimate of the true pass rate behind a judge's, with Lang and Reiczigel's 95% interval,
 * which counts the noise of the labelled rows and of the rest. Undefined for a judge no better than chance.
 */
export function correctPassRate(
  { tp, fn, fp, tn }: Confusion,
  passed: number,
  rows: number,
): { rate: number; interval: Interval } | undefined {
  const [tpr, tnr] = [tp / (tp + fn), tn / (tn + fp)];
  if (!(tpr + tnr > 1)) return undefined;
  const rate = clamp((passed / rows + tnr - 1) / (tpr + tnr - 1));

  const [observed, observedVariance] = smoothed(passed, rows, Z_95 ** 2);
  const [sensitivity, sensitivityVariance] = smoothed(tp, tp + fn, 2);
  const [specificity, specificityVariance] = smoothed(tn, tn + fp, 2);
  const skill = sensitivity + specificity - 1;
  if (skill <= 0) return { rate, interval: [0, 1] };
  const estimate = (observed + specificity - 1) / skill;
  const variance = observedVariance + estimate ** 2 * sensitivityVariance + (1 - estimate) ** 2 * specificityVariance;
  const centre = estimate + 2 * Z_95 ** 2 * (estimate * sensitivityVariance - (1 - estimate) * specificityVariance);
  const margin = (Z_95 * Math.sqrt(variance)) / skill;
  return { rate, interval: [Math.min(clamp(centre - margin), rate), Math.max(clamp(centre + margin), rate)] };
}
