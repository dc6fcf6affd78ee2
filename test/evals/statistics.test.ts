import fc from "fast-check";
import { expect, test } from "vitest";
import { seededRandom } from "../../src/base/statistics/random.ts";
import { correctPassRate } from "../../src/evals/statistics/correction.ts";
import { signTest, tCritical, tTail } from "../../src/evals/statistics/distributions.ts";
import { comparePassRates, compareScores } from "../../src/evals/statistics/paired.ts";
import { SEEDED } from "../base/reading.ts";

const TRIALS = 2000;

function exactSignTest(up, down) {
  let [term, tail] = [1n, 0n];
  for (let k = 0; k <= Math.min(up, down); k++) {
    tail += term;
    term = (term * BigInt(up + down - k)) / BigInt(k + 1);
  }
  return Math.min(1, (2 * Number(tail)) / 2 ** (up + down));
}

function coverage(truth, intervalOf) {
  const random = seededRandom(1);
  const successes = (trials, chance) => Array.from({ length: trials }, random).filter((value) => value < chance).length;
  const intervals = Array.from({ length: TRIALS }, () => intervalOf(successes, random));
  return intervals.filter(([low, high]) => low <= truth && truth <= high).length / TRIALS;
}

test("the sign test agrees with exact arithmetic, far into the tail", () => {
  const agrees = (up, down) => expect(signTest(up, down) / exactSignTest(up, down)).toBeCloseTo(1, 9);
  fc.assert(
    fc.property(fc.nat(500), fc.nat(500), (up, down) => void agrees(up, down)),
    SEEDED,
  );
  expect(signTest(1000, 1100)).toBeCloseTo(0.0307207078642, 11);
  expect(signTest(500_000, 501_960)).toBeCloseTo(0.05, 2);
});

test("Student's t agrees with its closed forms and its tables", () => {
  fc.assert(
    fc.property(fc.double({ min: 0.01, max: 50, noNaN: true }), (t) => {
      expect(tTail(t, 1)).toBeCloseTo(1 - (2 * Math.atan(t)) / Math.PI, 10);
      expect(tTail(-t, 2)).toBeCloseTo(1 - t / Math.sqrt(2 + t * t), 10);
    }),
    SEEDED,
  );
  expect([1, 4, 30, 1e6].map((freedom) => tCritical(freedom).toFixed(4))).toEqual([
    "12.7062",
    "2.7764",
    "2.0423",
    "1.9600",
  ]);
});

test("few rows never give certainty", () => {
  expect(comparePassRates(10, 0, 0).interval).toEqual([expect.closeTo(-0.231, 3), expect.closeTo(0.231, 3)]);
  expect([[0.3], [0.3, 0.3, 0.3], [0, 0]].map((changes) => compareScores(changes).p_value)).toEqual([1, 0.25, 1]);
});

test.each([
  [
    "a difference of pass rates",
    0.1,
    (successes) => {
      const changed = successes(60, 0.2);
      const fixed = successes(changed, 0.75);
      return comparePassRates(60, fixed, changed - fixed).interval;
    },
  ],
  [
    "a difference of scores",
    0.2,
    (_, random) => compareScores(Array.from({ length: 12 }, () => random() - 0.3)).interval,
  ],
  [
    "a corrected pass rate",
    0.7,
    (successes) => {
      const [tp, tn] = [successes(50, 0.9), successes(50, 0.8)];
      return correctPassRate({ tp, fn: 50 - tp, tn, fp: 50 - tn }, successes(200, 0.7 * 0.9 + 0.3 * 0.2), 200).interval;
    },
  ],
])("the interval of %s holds the truth about 95 times in 100", (_, truth, intervalOf) => {
  const covered = coverage(truth, intervalOf);
  expect(covered).toBeGreaterThan(0.935);
  expect(covered).toBeLessThan(0.975);
});
