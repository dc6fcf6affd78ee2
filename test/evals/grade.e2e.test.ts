import { expect, test } from "vitest";
import { folder, query, read } from "../harness/files.ts";
import { inProcess, scenario } from "../harness/scenario.ts";
import { EXACT, JUDGE, refusalOf, rowsLike, rowsOf } from "./runs.ts";

const { model: _, ...AGENT_JUDGE } = JUDGE;
const grade = (item, label) => ({ item, label, explanation: "read it" });

scenario("the agent grades, a bad grade saves nothing, and the output follows", async ({ connect }) => {
  const root = folder();
  const client = await connect(root);
  const started = await client.call("eval_run", { rows: rowsOf(3), evaluators: [AGENT_JUDGE], output: "report.xml" });
  const { run } = started;
  expect(started).toMatchObject({
    ok: false,
    status: "awaiting_grades",
    evaluators: [{ pending: 3, pass_rate: null }],
  });
  expect(read(root, "report.xml")).toContain('errors="3"');
  const { items } = await client.call("eval_grade", { run });
  expect(items[1]).toEqual({ item: "good:2", prompt: "Is this good? row-1-end", choices: ["yes", "no"] });

  for (const bad of [
    grade("good:2", "maybe"),
    grade("good:9", "no"),
    grade("x", "no"),
    grade("good:1", "no"),
    { ...grade("good:2", "no"), explanation: " " },
  ])
    expect((await client.refusal("eval_grade", { run, grades: [grade("good:1", "yes"), bad] })).code).toBe(
      "invalid_grade",
    );
  expect(query(root, "evals", "SELECT DISTINCT status FROM scores")).toEqual([{ status: "awaiting" }]);

  expect(await client.call("eval_grade", { run, grades: [grade("good:1", "no")] })).toMatchObject({
    pending: 2,
    items: items.slice(1),
  });
  expect((await client.call("eval_results")).runs[0].status).toBe("awaiting_grades");
  const done = await client.call("eval_grade", {
    run,
    grades: [grade("good:1", "Yes"), grade("good:2", "no"), grade("good:3", "yes")],
  });
  expect(done).toMatchObject({ ok: true, pending: 0, status: "completed", evaluators: [{ passed: 2, scored: 3 }] });
  expect(query(root, "evals", "SELECT label FROM scores").map(({ label }) => label)).toEqual(["yes", "no", "yes"]);
  expect(read(root, "report.xml")).toContain('tests="3" failures="1" errors="0"');
});

test("long prompts come a page at a time, for each repeat", async () => {
  const client = await inProcess.connect(folder());
  const rows = rowsOf(6).map((row) => ({ ...row, output: "word ".repeat(1000) }));
  const { run } = await client.call("eval_run", { rows, evaluators: [{ type: "conciseness" }], repeats: 2 });
  let [page, calls] = [await client.call("eval_grade", { run }), 0];
  expect(page.pending).toBe(12);
  for (; page.pending > 0; calls++)
    page = await client.call("eval_grade", { run, grades: page.items.map(({ item }) => grade(item, "verbose")) });
  expect([calls, page.evaluators[0].scored, page.evaluators[0].passed]).toEqual([6, 6, 0]);
});

test("the agent cannot overrule a code check", async () => {
  const root = folder();
  const { run } = await inProcess.whole(root, "eval_run", { rows: rowsLike("0"), evaluators: [...EXACT, AGENT_JUDGE] });
  expect((await refusalOf(root, "eval_grade", { run, grades: [grade("exact_match:1", "True")] })).code).toBe(
    "invalid_grade",
  );
});
