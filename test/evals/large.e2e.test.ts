import { appendFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { folder, jsonl } from "../harness/files.ts";
import { built, inProcess } from "../harness/scenario.ts";

const CONTAINS = [{ type: "contains", value: "end" }];

function datasetOf(rows, length) {
  const [root, line] = [folder(), jsonl([{ output: `${"page ".repeat(length / 5)}end` }])];
  for (let row = 0; row < rows; row++) appendFileSync(join(root, "rows.jsonl"), line);
  return root;
}

test("results that are larger than the heap are stored and exported", async () => {
  const root = datasetOf(550, 130_000);
  const env = { NODE_OPTIONS: "--max-old-space-size=64" };
  const summary = await built.whole(
    root,
    "eval_run",
    { dataset: "rows.jsonl", evaluators: CONTAINS, output: "all.jsonl" },
    { env },
  );
  expect(summary.evaluators[0].passed).toBe(550);
  expect(statSync(join(root, "all.jsonl")).size).toBeGreaterThan(550 * 130_000);
});

test("rows that hold whole web pages are listed clipped, with both ends", async () => {
  const root = datasetOf(5, 2_000_000);
  const client = await inProcess.connect(root);
  const { run } = await client.call("eval_run", { dataset: "rows.jsonl", evaluators: CONTAINS });
  const { results } = await client.call("eval_results", { run });
  expect(results).toHaveLength(5);
  expect(results[4].output).toMatch(/^page .*more characters; pass id to read all.* end$/);
  expect((await inProcess.whole(root, "eval_results", { run, id: "5" })).results[0].output).toHaveLength(2_000_003);
});
