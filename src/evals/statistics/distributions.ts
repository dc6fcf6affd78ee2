const TINY = 1e-300;
const MOST_TERMS = 100_000;

/** By Stirling's series, after shifting to where it is exact to a double. */
function logGamma(x: number): number {
  if (x < 15) return logGamma(x + 1) - Math.log(x);
  const series = (1 / 12 - (1 / 360 - (1 / 1260 - 1 / (1680 * x * x)) / (x * x)) / (x * x)) / x;
  return (x - 0.5) * Math.log(x) - x + Math.log(2 * Math.PI) / 2 + series;
}

/** The regularised incomplete beta function, by Lentz's method on its continued fraction. */
function incompleteBeta(x: number, a: number, b: number): number {
  if (x <= 0 || x >= 1) return x <= 0 ? 0 : 1;
  if (x > (a + 1) / (a + b + 2)) return 1 - incompleteBeta(1 - x, b, a);
  let [fraction, upper, lower] = [1, 1, 0];
  for (let step = 1; step < MOST_TERMS; step++) {
    const m = Math.floor(step / 2);
    const numerator = step % 2 ? -(a + m) * (a + b + m) : m * (b - m);
    const term = (numerator * x) / ((a + step - 1) * (a + step));
    lower = 1 / (1 + term * lower || TINY);
    upper = 1 + term / upper || TINY;
    fraction *= upper * lower;
    if (Math.abs(upper * lower - 1) < 1e-15) break;
  }
  const logFront = logGamma(a + b) - logGamma(a) - logGamma(b) + a * Math.log(x) + b * Math.log1p(-x);
  return Math.exp(logFront) / (a * fraction);
}

/** The two-sided exact binomial test of a fair coin. On the rows that changed, it is McNemar's exact test. */
export function signTest(up: number, down: number): number {
  if (Math.abs(up - down) <= 1) return 1;
  const [fewer, more] = [Math.min(up, down), Math.max(up, down)];
  // Twelve digits, so that 0 against 5 is 0.0625 and not a hair off it.
  return Number((2 * incompleteBeta(0.5, more, fewer + 1)).toPrecision(12));
}

/** The chance that Student's t lies further from 0 than this. */
export const tTail = (t: number, freedom: number): number =>
  incompleteBeta(freedom / (freedom + t * t), freedom / 2, 0.5);

/** The t that 5% of the distribution lies beyond, on both sides together. */
export function tCritical(freedom: number): number {
  let [low, high] = [1.9, 13];
  while (high - low > 1e-11) {
    const middle = (low + high) / 2;
    if (tTail(middle, freedom) > 0.05) low = middle;
    else high = middle;
  }
  return high;
}
