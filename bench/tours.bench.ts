import { execFileSync } from "node:child_process";
import { type Benchmark, interleaved, PLUMBLINE, timeNode } from "./harness/measure.ts";
import { generateRepository, SIZE } from "./tours/repository.ts";

const ROUNDS = 3;
const READ_ALL = `const { execFileSync } = require("node:child_process"), { readFileSync } = require("node:fs");
for (const path of execFileSync("git", ["ls-files"], { encoding: "utf8" }).trim().split("\\n")) readFileSync(path, "utf8");`;

export const benchmark: Benchmark = async function* (cwd) {
  generateRepository(cwd);
  const tour = (command: string, memory = false) => timeNode([PLUMBLINE, "tour", command, "--json"], { cwd, memory });
  async function listHistory() {
    const started = performance.now();
    execFileSync("git", ["log", "--raw", "-M"], { cwd, stdio: "ignore" });
    return performance.now() - started;
  }

  const { stdout, megabytes } = await tour("check", true);
  const { summary } = JSON.parse(stdout);
  if (summary.steps !== SIZE.tours * SIZE.steps || summary.moved < summary.steps / 2)
    throw new Error(`The check did not do the work that is measured: ${JSON.stringify(summary)}`);
  const [check, history, plan, reading] = await interleaved(ROUNDS, [
    async () => (await tour("check")).ms,
    listHistory,
    async () => (await tour("plan")).ms,
    async () => (await timeNode(["-e", READ_ALL], { cwd })).ms,
  ]);
  yield {
    name: "`tour check`: 100 tours of 15 steps, 5,000 commits, 10,000 files",
    unit: "ms",
    value: check,
    baseline: { name: "`git log --raw -M`", value: history },
    limit: { max: 3000 },
  };
  yield { name: "Its peak memory", unit: "MB", value: megabytes, limit: { max: 200 } };
  yield {
    name: "`tour plan` of that repository",
    unit: "ms",
    value: plan,
    baseline: { name: "reading every file", value: reading },
    limit: { max: 3000 },
  };
};
