import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { join } from "node:path";
import { packagePath } from "../src/base/package/files.ts";
import { seededRandom } from "../src/base/statistics/random.ts";
import { writeAtomically } from "../src/base/workspace/atomic-write.ts";
import { fourWorkers } from "./evals/workers.ts";
import { type Benchmark, type Figure, interleaved, PLUMBLINE, timeNode } from "./harness/measure.ts";

const WORDS = "the farmer sells eggs at market each day and keeps half of what is left for her three friends".split(
  " ",
);
const CHECKS = [{ type: "exact_match" }, { type: "contains" }, { type: "regex", value: "A: \\d+$" }];
const JUDGE = { type: "judge", model: "openai:bench", prompt: "Is this right? {{output}}", choices: { yes: 1, no: 0 } };
const [CALLS, CONCURRENCY, LATENCY_MS] = [1000, 20, 50];

async function writeDataset(scratch: string, rows: number, words: number): Promise<string> {
  const random = seededRandom(rows);
  const prose = (): string => Array.from({ length: words }, () => WORDS[Math.floor(random() * WORDS.length)]).join(" ");
  function* lines(): Generator<string> {
    for (let id = 0; id < rows; id++) {
      const answer = random() < 0.6 ? id : -id;
      yield `${JSON.stringify({ id, input: prose(), output: `${prose()}\nA: ${answer}`, expected: `A: ${id}` })}\n`;
    }
  }
  const path = join(scratch, `${rows}.jsonl`);
  await writeAtomically(path, lines());
  return path;
}

/** Each run gets an empty workspace, and must have scored every row. */
async function timeRun(scratch: string, args: object, options = {}) {
  const cwd = mkdtempSync(join(scratch, "run-"));
  const timed = await timeNode([PLUMBLINE, "call", "eval_run"], { cwd, input: JSON.stringify(args), ...options });
  rmSync(cwd, { recursive: true });
  const { rows, evaluators } = JSON.parse(timed.stdout);
  if (evaluators.some(({ scored }) => scored !== rows)) throw new Error(`The run is incomplete: ${timed.stdout}`);
  return timed;
}

async function codeChecks(scratch: string): Promise<Figure> {
  const dataset = await writeDataset(scratch, 10_000, 80);
  const script = packagePath("bench", "evals", "bare-insert.cjs");
  const [value, bare] = await interleaved(7, [
    async () => (await timeRun(scratch, { dataset, evaluators: CHECKS })).ms,
    async () => (await timeNode([script, dataset, join(mkdtempSync(join(scratch, "bare-")), "rows.db")])).ms,
  ]);
  const baseline = { name: "a bare parse and insert", value: bare };
  return {
    name: "10,000 rows of 0.9 kB by 3 code checks, stored",
    unit: "ms",
    value,
    baseline,
    limit: { maxRatio: 2 },
  };
}

async function* millionRows(scratch: string): AsyncGenerator<Figure> {
  const measure = async (rows: number) =>
    timeRun(scratch, { dataset: await writeDataset(scratch, rows, 12), evaluators: CHECKS }, { memory: true });
  const [tenth, whole] = [await measure(100_000), await measure(1_000_000)];
  const baseline = { name: "ten runs of 100,000", value: tenth.ms / 100 };
  yield {
    name: "1,000,000 rows of 0.2 kB by 3 code checks",
    unit: "s",
    value: whole.ms / 1000,
    baseline,
    limit: { maxRatio: 1.2 },
  };
  yield { name: "Peak memory then", unit: "MB", value: whole.megabytes, limit: { max: 300 } };
}

async function judgeCalls(scratch: string): Promise<Figure> {
  const message = { role: "assistant", content: '{"explanation":"It is.","label":"yes"}' };
  const body = JSON.stringify({
    choices: [{ finish_reason: "stop", message }],
    usage: { prompt_tokens: 9, completion_tokens: 9 },
  });
  const server = createServer((request, response) => {
    const answer = (): void => void response.setHeader("content-type", "application/json").end(body);
    request.resume().once("end", () => setTimeout(answer, LATENCY_MS));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}/v1`;
  const args = { dataset: await writeDataset(scratch, CALLS, 12), evaluators: [JUDGE], concurrency: CONCURRENCY };
  const script = [packagePath("bench", "evals", "bare-fetch.mjs"), url, String(CALLS), String(CONCURRENCY)];
  const [value, bare] = await interleaved(3, [
    async () => (await timeRun(scratch, args, { env: { OPENAI_BASE_URL: url } })).ms,
    async () => (await timeNode(script)).ms,
  ]).finally(() => server.close());
  const baseline = { name: "bare fetch", value: bare };
  return { name: "1,000 judge calls of 50 ms, 20 at once", unit: "ms", value, baseline, limit: { maxRatio: 1.2 } };
}

export const benchmark: Benchmark = async function* (scratch) {
  yield await codeChecks(scratch);
  yield await judgeCalls(scratch);
  yield await fourWorkers(scratch);
  yield* millionRows(scratch);
};
