export type Interval = [low: number, high: number];

/** The normal quantile for a two-sided 95% interval. */
export const Z_95 = 1.959963984540054;

/** Wilson's 95% interval, which stays inside 0 to 1 and holds for small counts. */
export function wilsonInterval(successes: number, trials: number): Interval {
  if (trials === 0) return [0, 1];
  const square = Z_95 ** 2;
  const centre = (successes + square / 2) / (trials + square);
  const margin = (Z_95 * Math.sqrt((successes * (trials - successes)) / trials + square / 4)) / (trials + square);
  return [successes === 0 ? 0 : centre - margin, successes === trials ? 1 : centre + margin];
}
