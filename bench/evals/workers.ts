import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync } from "node:fs";
import { join } from "node:path";
import { startRedis } from "../../test/harness/redis.ts";
import { type Figure, PLUMBLINE, timeNode } from "../harness/measure.ts";

const ROWS = 240;

/** Rows a second, from the start of the command to its end. The workers are already waiting. */
async function rateWith(count: number, scratch: string, redis: Record<string, string>): Promise<number> {
  const newFolder = (): string => mkdtempSync(join(scratch, "machine-"));
  const env = { PATH: process.env.PATH, HOME: newFolder(), ...redis };
  const workers = Array.from({ length: count }, () =>
    spawn(process.execPath, [PLUMBLINE, "eval", "worker"], { cwd: newFolder(), env }),
  );
  try {
    await Promise.all(workers.map(({ stdout }) => once(stdout, "data")));
    const rows = Array.from({ length: ROWS }, (_, id) => ({ id }));
    const args = {
      rows,
      task: { command: ["sleep", "0.5"] },
      evaluators: [{ type: "regex", value: "^$" }],
      queue: true,
    };
    const options = { cwd: newFolder(), env: redis, input: JSON.stringify(args) };
    const { ms, stdout } = await timeNode([PLUMBLINE, "call", "eval_run"], options);
    if (JSON.parse(stdout).evaluators[0].passed !== ROWS) throw new Error(`The run is incomplete: ${stdout}`);
    return ROWS / (ms / 1000);
  } finally {
    await Promise.all(workers.map((worker) => worker.kill() && once(worker, "exit")));
  }
}

export async function fourWorkers(scratch: string): Promise<Figure> {
  const redis = await startRedis();
  try {
    const baseline = { name: "one worker", value: await rateWith(1, scratch, redis.env) };
    const value = await rateWith(4, scratch, redis.env);
    return {
      name: "Four workers, on a task that waits 0.5 s",
      unit: "rows/s",
      value,
      baseline,
      limit: { minRatio: 3.5 },
    };
  } finally {
    await redis.stop();
  }
}
