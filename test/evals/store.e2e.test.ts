import { join } from "node:path";
import { expect, test } from "vitest";
import { openDatabase } from "../../src/base/sqlite/store.ts";
import { folder, read } from "../harness/files.ts";
import { inProcess } from "../harness/scenario.ts";

test("a store of the first format opens whole, and its run can be finished", async () => {
  const root = folder({ ".plumbline/.gitignore": "*\n" });
  openDatabase(join(root, ".plumbline", "evals.db"))
    .exec(read(import.meta.dirname, "fixtures/store-1.sql"))
    .close();
  const client = await inProcess.connect(root);
  expect(await client.call("eval_results", { run: "echo" })).toMatchObject({
    status: "awaiting_grades",
    evaluators: [
      { name: "numeric", scored: 2, passed: 1, errors: 1 },
      { name: "polite", scored: 1, pending: 2 },
    ],
    results: [
      {
        id: "a",
        output: "1",
        numeric_score: { score: 1 },
        polite_score: { label: "yes", explanation: "It is brief." },
      },
      { id: "b", numeric_score: { score: 0, explanation: "Expected 2, got 1." } },
      { id: "c", numeric_execution_details: { status: "FAILED" } },
    ],
  });
  const { items } = await client.call("eval_grade", { run: "echo" });
  const grades = items.map(({ item }) => ({ item, label: "no", explanation: "It is curt." }));
  expect(await client.call("eval_grade", { run: "echo", grades })).toMatchObject({ status: "completed", saved: 2 });
});
