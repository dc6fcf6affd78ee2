import { join } from "node:path";
import { afterEach, expect, test, vi } from "vitest";
import { wrap } from "../../bin/library/capture.ts";
import { folder, readJsonl } from "../harness/files.ts";

const INPUT = { purpose: "input", name: "page" };

function underPlumbline(files) {
  const root = folder(files);
  vi.stubEnv("PLUMBLINE_TRACE_FILE", join(root, "trace.jsonl"));
  vi.stubEnv("PLUMBLINE_REPLAY_FILE", join(root, "replay.json"));
  return () => readJsonl(root, "trace.jsonl").map(({ data }) => data);
}

afterEach(() => vi.unstubAllEnvs());

test("outside Plumbline a function comes back untouched", () => {
  expect(wrap(Math.max, INPUT)).toBe(Math.max);
});

test("values, promises and results are recorded, whatever they hold", async () => {
  const recorded = underPlumbline();
  const knot = { size: 1n, tags: new Set(["a"]) };
  knot.self = knot;
  expect([wrap(knot, INPUT), await wrap(Promise.resolve(2), INPUT), wrap(Math.max, INPUT)(1, 3)]).toEqual([knot, 2, 3]);
  expect(recorded()).toEqual([{ size: "1", tags: ["a"], self: "[circular]" }, 2, 3]);
});

test("a replay does not call the function, and never falls back to the live world", async () => {
  underPlumbline({ "replay.json": { page: "recorded" } });
  const load = async () => expect.unreachable();
  await expect(wrap(load, INPUT)()).resolves.toBe("recorded");
  expect(wrap(load, { ...INPUT, name: "other" })).toThrow('no "other"');
});
