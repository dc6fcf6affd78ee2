import { expect, test, vi } from "vitest";
import { memoize } from "../../src/base/data/memoize.ts";

test("each key is computed once, also when it has no value", () => {
  const compute = vi.fn((key) => (key === "a" ? 1 : undefined));
  expect(["a", "b", "a", "b"].map(memoize(compute))).toEqual([1, undefined, 1, undefined]);
  expect(compute.mock.calls).toEqual([["a"], ["b"]]);
});
