import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { parseTimeArgument } from "../../src/base/time/argument.ts";

const ns = (iso) => BigInt(Date.parse(iso)) * 1_000_000n;

beforeEach(() => {
  vi.stubEnv("TZ", "Asia/Tokyo");
  vi.setSystemTime("2026-05-15T12:00Z");
});
afterEach(() => {
  vi.unstubAllEnvs();
  vi.useRealTimers();
});

test.each([
  ["90s", "2026-05-15T11:58:30Z"],
  ["30m", "2026-05-15T11:30Z"],
  [" 1.5 h ", "2026-05-15T10:30Z"],
  ["7d", "2026-05-08T12:00Z"],
  ["2w", "2026-05-01T12:00Z"],
  ["99999w", "1970-01-01T00:00Z"],
  ["1777644000.25", "2026-05-01T14:00:00.250Z"],
  ["2026-05", "2026-05-01T00:00Z"],
  ["2026-05-01", "2026-05-01T00:00Z"],
  ["2026-05-01T14:00Z", "2026-05-01T14:00Z"],
  ["2026-05-01 14:00:00,5 UTC", "2026-05-01T14:00:00.500Z"],
  ["2026-05-01T14:00+02", "2026-05-01T12:00Z"],
  ["2026-05-01T14:00-0330", "2026-05-01T17:30Z"],
  ["2026-05-01 9:00 +02:00", "2026-05-01T07:00Z"],
  ["2026-05-01 2:00 PM EST", "2026-05-01T19:00Z"],
  ["1960-01-01", "1970-01-01T00:00Z"],
])("%j is %s in any default zone", (text, time) => {
  expect(parseTimeArgument(text, "since")).toBe(ns(time));
  expect(parseTimeArgument(text, "since", "local")).toBe(ns(time));
});

test.each(["2026-05-01T09:00", "2026-05-01 09:00:00", "2026-05-01 9:00"])("%j is in the default zone", (text) => {
  expect(parseTimeArgument(text, "since")).toBe(ns("2026-05-01T09:00Z"));
  expect(parseTimeArgument(text, "since", "local")).toBe(ns("2026-05-01T00:00Z"));
});

test("nanoseconds are kept, and a far date still fits a 64-bit integer", () => {
  expect(parseTimeArgument("2026-05-01T00:00:00.000000007Z", "since")).toBe(ns("2026-05-01") + 7n);
  expect(parseTimeArgument("2999-01-01", "until")).toBe(2n ** 63n - 1n);
});

test.each(["", "soon", "-1h", "3y", "May 1", "2026-13-01", "2026-05-01T25:00"])("%j is refused", (text) => {
  expect(() => parseTimeArgument(text, "until")).toThrow(new RegExp(`^Expected until as .* got "${text}"`));
});
