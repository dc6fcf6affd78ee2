import fc from "fast-check";
import { expect, test } from "vitest";
import { cohensKappa } from "../../src/base/statistics/agreement.ts";
import { wilsonInterval, Z_95 } from "../../src/base/statistics/proportion.ts";
import { seededRandom } from "../../src/base/statistics/random.ts";
import { SEEDED } from "./reading.ts";

test("Wilson's bounds are the shares at which the score test just rejects", () => {
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 5000 }), fc.integer({ min: 1, max: 5000 }), (hits, misses) => {
      const trials = hits + misses;
      const score = (share) => (hits / trials - share) / Math.sqrt((share * (1 - share)) / trials);
      expect(wilsonInterval(hits, trials).map(score)).toEqual([expect.closeTo(Z_95, 6), expect.closeTo(-Z_95, 6)]);
    }),
    SEEDED,
  );
});

test("Wilson's interval has width at the extremes", () => {
  expect(wilsonInterval(0, 10)).toEqual([0, expect.closeTo(0.2775, 4)]);
  expect(wilsonInterval(10, 10)).toEqual([expect.closeTo(0.7225, 4), 1]);
  expect(wilsonInterval(0, 0)).toEqual([0, 1]);
});

const twoByTwo = (both, first, second, neither) => [
  ["yes", "yes", both],
  ["yes", "no", first],
  ["no", "yes", second],
  ["no", "no", neither],
];

test("kappa matches the closed form for two labels", () => {
  const count = fc.integer({ min: 1, max: 500 });
  fc.assert(
    fc.property(count, count, count, count, (a, b, c, d) => {
      const expected = (2 * (a * d - b * c)) / ((a + b) * (b + d) + (a + c) * (c + d));
      expect(cohensKappa(twoByTwo(a, b, c, d))).toBeCloseTo(expected, 10);
    }),
    SEEDED,
  );
});

test("kappa is undefined where only one label was ever given", () => {
  expect([cohensKappa([]), cohensKappa(twoByTwo(9, 0, 0, 0))]).toEqual([null, null]);
});

test("a seed repeats its numbers, and they spread evenly", () => {
  const draw = (seed) => Array.from({ length: 10_000 }, seededRandom(seed));
  expect(draw(1)).toEqual(draw(1));
  expect(draw(1)).not.toEqual(draw(2));
  const tenths = Array.from({ length: 10 }, (_, tenth) => draw(1).filter((x) => Math.floor(x * 10) === tenth).length);
  expect(tenths.filter((count) => Math.abs(count - 1000) > 120)).toEqual([]);
});
