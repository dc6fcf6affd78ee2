import { expect, test } from "vitest";
import { retryAfterMs } from "../../src/evals/models/faults.ts";
import { Limiter } from "../../src/evals/worker/limiter.ts";
import { backoffMs } from "../../src/evals/worker/retries.ts";

test.each([
  [{ "retry-after-ms": "250", "retry-after": "9" }, 250],
  [{ "retry-after": "1.5" }, 1500],
  [{ "retry-after": "Thu, 01 Jan 1970 00:00:07 GMT" }, 5000],
  [{ "retry-after": "soon" }, undefined],
  [{}, undefined],
])("%j asks for a wait of %s ms", (headers, wait) => {
  expect(retryAfterMs(new Headers(headers), 2000)).toBe(wait);
});

test("backoff doubles to a cap, and jitter never shortens a wait that was asked for", () => {
  const range = (attempt, asked) => [0, 1].map((chance) => backoffMs(attempt, asked, () => chance));
  expect([range(0), range(2), range(9), range(0, 1000)]).toEqual([
    [500, 250],
    [2000, 1000],
    [8000, 4000],
    [1000, 1300],
  ]);
});

test("calls that are throttled together halve the limit once, and it climbs back", () => {
  const limiter = new Limiter(8);
  for (let call = 0; call < 8; call++) limiter.throttled(0);
  expect(limiter.limit).toBe(4);
  for (let call = 0; call < 100; call++) limiter.succeeded();
  expect(limiter.limit).toBe(8);
});
