import { execFileSync } from "node:child_process";
import { cpSync, mkdirSync } from "node:fs";
import { join } from "node:path";
import { packagePath } from "../src/base/package/files.ts";
import { type Benchmark, median, PLUMBLINE } from "./harness/measure.ts";
import { startServer } from "./harness/rpc.ts";

const CALLS = 10_000;
const WINDOW = 2000;

/** Reads and writes of each kind of store and file, with a fresh name each round where a cache might keep one. */
const roundOf = (round: number): [tool: string, args: object][] => [
  ["policy_check", { tool: "Bash", arguments: { command: `git commit -m "change ${round}"` }, request: `r${round}` }],
  ["policy_trust", { agent: `agent-${round % 50}`, outcome: "success" }],
  ["eval_run", { rows: [{ output: `a${round}`, expected: "a" }], evaluators: [{ type: "contains" }] }],
  ["eval_results", { run: "latest" }],
  ["trace_import", { path: "support.jsonl" }],
  ["trace_sample", { size: 3, seed: round }],
  ["trace_read", { trace_id: "27f3cdfd" }],
  ["tour_plan", { request: `a quick tour, take ${round}` }],
  ["test_audit", {}],
  ["memory_find", { query: `lesson ${round}` }],
];

export const benchmark: Benchmark = async function* (scratch) {
  const [root, home] = [join(scratch, "project"), join(scratch, "home")];
  mkdirSync(home);
  for (const name of ["quality", "policy", "traces", "tours"])
    cpSync(packagePath("examples", name), root, { recursive: true });
  const server = await startServer([PLUMBLINE, "serve", "--root", root], { env: { HOME: home } });
  const samples: { calls: number; megabytes: number }[] = [];
  for (let [round, calls] = [0, 0]; calls < CALLS; round++) {
    for (const [tool, args] of roundOf(round)) await server.call(tool, args).then(() => calls++);
    if (round % 10 > 0) continue;
    samples.push({ calls, megabytes: Number(execFileSync("ps", ["-o", "rss=", "-p", String(server.pid)])) / 1024 });
  }
  await server.close();
  const residentFrom = (start: number): number =>
    median(samples.filter(({ calls }) => calls >= start && calls < start + WINDOW).map(({ megabytes }) => megabytes));
  yield {
    name: "Resident memory over the last 2,000 of 10,000 mixed calls",
    unit: "MB",
    value: residentFrom(CALLS - WINDOW),
    baseline: { name: "calls 2,000 to 4,000", value: residentFrom(WINDOW) },
    limit: { maxRatio: 1.15 },
  };
};
