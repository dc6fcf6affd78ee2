import { expect, test } from "vitest";
import { dice, jaccard } from "../../src/base/statistics/set-similarity.ts";

test.each([
  ["abc", "bcd", 2 / 4, 2 / 3],
  ["ab", "ab", 1, 1],
  ["a", "b", 0, 0],
  ["", "", 0, 0],
])("the similarity of '%s' and '%s'", (a, b, ...expected) => {
  expect([jaccard, dice].map((measure) => measure(new Set(a), new Set(b)))).toEqual(expected);
});
