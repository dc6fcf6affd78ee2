import { type Interval, Z_95 } from "../../base/statistics/proportion.ts";
import { signTest, tCritical, tTail } from "./distributions.ts";

/** Candidate less baseline, over the rows that both scored. */
export interface PairedTest {
  difference: number;
  stderr: number | null;
  interval: Interval | null;
  p_value: number;
}

/** McNemar's exact test, with Bonett and Price's interval, which keeps a width when few rows changed. */
export function comparePassRates(pairs: number, fixed: number, broken: number): PairedTest {
  const [up, down] = [(fixed + 1) / (pairs + 2), (broken + 1) / (pairs + 2)];
  const margin = Z_95 * Math.sqrt((up + down - (up - down) ** 2) / (pairs + 2));
  const squares = fixed + broken - (fixed - broken) ** 2 / pairs;
  return {
    difference: (fixed - broken) / pairs,
    stderr: pairs > 1 ? Math.sqrt(squares / (pairs - 1) / pairs) : null,
    interval: [Math.max(up - down - margin, -1), Math.min(up - down + margin, 1)],
    p_value: signTest(fixed, broken),
  };
}

/** The paired t test on each row's change of score. */
export function compareScores(changes: readonly number[]): PairedTest {
  const pairs = changes.length;
  const difference = changes.reduce((sum, change) => sum + change, 0) / pairs;
  if (pairs === 1) return { difference, stderr: null, interval: null, p_value: 1 };
  const stderr = Math.sqrt(changes.reduce((sum, change) => sum + (change - difference) ** 2, 0) / (pairs - 1) / pairs);
  // When every row moved alike, t would be certain after two rows. Only the signs can be tested.
  if (stderr <= 1e-9 * Math.abs(difference))
    return { difference, stderr: 0, interval: [difference, difference], p_value: signTest(difference ? pairs : 0, 0) };
  const margin = tCritical(pairs - 1) * stderr;
  const interval: Interval = [difference - margin, difference + margin];
  return { difference, stderr, interval, p_value: tTail(difference / stderr, pairs - 1) };
}
