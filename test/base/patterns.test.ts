import { expect, test } from "vitest";
import { compilePattern } from "../../src/base/patterns/compile.ts";
import { withDeadline } from "../../src/base/patterns/deadline.ts";

test.each([
  ["(?i)abc", "ABC", "abd"],
  ["(?P<word>\\w+) (?P=word)", "so so", "so far"],
  ["(?m)\\Aa\\Z", "a", "b\na"],
  ["\\\\A", "\\A", "A"],
])("Python's %s matches %j and not %j", (pattern, yes, no) => {
  expect([yes, no].map((text) => compilePattern(pattern).test(text))).toEqual([true, false]);
});

test("a broken pattern is quoted in its refusal", () => {
  expect(() => compilePattern("(a")).toThrow('"(a" is not a valid regular expression');
});

test("a match that would never end is stopped, and the next one works", () => {
  expect(() => withDeadline("The match", () => /^(a+)+$/.test(`${"a".repeat(60)}!`), 50)).toThrow(
    "The match did not finish within 50 ms.",
  );
  expect(withDeadline("The match", () => /a/.test("a"), 60_000)).toBe(true);
});
