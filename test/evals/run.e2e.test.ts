import { describe, expect, test } from "vitest";
import { folder, jsonl, query, userFiles } from "../harness/files.ts";
import { inProcess, scenario } from "../harness/scenario.ts";
import { codesOf, EXACT, evaluate, JUDGE, refusalOf, rowsLike } from "./runs.ts";

scenario("a run is summarised, stored and read back", async ({ connect, cli }) => {
  const root = folder({ "rows.jsonl": jsonl(rowsLike("1110")) });
  const client = await connect(root);
  const summary = await client.call("eval_run", { dataset: "rows.jsonl", evaluators: EXACT, name: "first" });
  expect(summary).toMatchObject({ ok: true, run: "run-1", status: "completed", rows: 4 });
  expect(summary.evaluators).toMatchObject([
    {
      name: "exact_match",
      scored: 4,
      passed: 3,
      pass_rate: 0.75,
      mean: 0.75,
      stderr: 0.25,
      interval: [expect.closeTo(0.30064, 4), expect.closeTo(0.95441, 4)],
    },
  ]);
  expect(query(root, "evals", "SELECT count(*) AS rows, sum(score) AS passed FROM scores")).toEqual([
    { rows: 4, passed: 3 },
  ]);
  expect((await client.call("eval_results", { run: "first", only: "failed" })).results).toMatchObject([
    {
      id: 3,
      output: "0",
      exact_match_score: { name: "exact_match", score: 0, label: "False", kind: "code", direction: "maximize" },
      exact_match_execution_details: { status: "COMPLETED", exceptions: [], execution_seconds: expect.any(Number) },
    },
  ]);
  expect((await client.call("eval_results")).runs).toMatchObject([{ run: "run-1", pass_rates: { exact_match: 0.75 } }]);
  const gated = await cli(root, ["eval", "run", "rows.jsonl", "--evaluators", "exact_match", "--min-pass-rate", "0.8"]);
  expect([gated.code, gated.stdout]).toEqual([
    1,
    expect.stringContaining("exact_match  3/4     75.0%  30.1% to 95.4%"),
  ]);
});

scenario("a run that could only go wrong is refused before any work", async ({ connect }) => {
  const root = folder({
    "rows.csv": "answer,expected\na,a\n",
    "broken.jsonl": '{"output":1,"expected":1}\n{"output":\n{}\n',
    "mine.csv": "mine",
  });
  const [client, before] = [await connect(root), userFiles(root)];
  const mapped = { type: "exact_match", input_mapping: { output: "answer" } };
  for (const [args, code, words] of [
    [{ evaluators: [{ ...mapped, input_mapping: { output: "anser" } }] }, "unknown_column", 'Did you mean "answer"'],
    [
      { evaluators: [{ ...mapped, input_mapping: { answer: "output" } }] },
      "invalid_argument",
      "the fields that it reads",
    ],
    [{ evaluators: [mapped, mapped] }, "invalid_argument", "Two evaluators"],
    [{ evaluators: [{ ...mapped, extract: "(" }] }, "bad_pattern", "not a valid"],
    [{ evaluators: [{ ...mapped, tolerance: 1 }] }, "invalid_argument", "no option tolerance"],
    [{ evaluators: [{ ...JUDGE, prompt: "Good?" }] }, "invalid_argument", "names no field"],
    [{ evaluators: [{ ...JUDGE, prompt: "{{answer}}", model: "gpt-5" }] }, "invalid_argument", "openai:NAME"],
    [{ evaluators: [mapped], output: "mine.csv" }, "output_exists", "overwrite"],
    [{ evaluators: [mapped], task: { command: ["node", "-p", "1"] } }, "consent_required", "--allow-exec"],
    [{ evaluators: EXACT, dataset: "broken.jsonl" }, "bad_dataset", "broken.jsonl:2"],
  ]) {
    const error = await client.refusal("eval_run", { dataset: "rows.csv", ...args });
    expect([error.code, `${error.message} ${error.hint}`]).toEqual([code, expect.stringContaining(words)]);
  }
  expect([userFiles(root), (await client.call("eval_results")).runs]).toEqual([before, []]);
});

describe("the same rows give the same result from", () => {
  const rows = [
    { output: "é, b", expected: "é, b" },
    { output: "", expected: "x" },
  ];
  const entries = rows.map(({ output, expected }) => ({
    input_data: {},
    expectation: expected,
    eval_output: [{ name: "reply", value: output }],
  }));
  test.each([
    ["bom.csv", '\uFEFFoutput,expected\r\n"é, b","é, b"\r\n,x\r\n'],
    ["excel.csv", Buffer.from("Results\n\nOutput;Expected\né, b;é, b\n;x\n", "latin1")],
    ["wide.tsv", Buffer.from("\uFEFFoutput\texpected\né, b\té, b\n\tx\n", "utf16le")],
    ["lines.jsonl", jsonl(rows)],
    ["list.json", rows],
    ["wrapped.json", { version: 1, rows }],
    ["named.json", { questions: rows }],
    ["pandas.json", { output: { 0: "é, b", 1: "" }, expected: { 0: "é, b", 1: "x" } }],
    ["columns.json", { output: ["é, b", ""], expected: ["é, b", "x"] }],
    [
      "formatted.json",
      entries.map((entry) => ({
        ...entry,
        expectation: [
          { name: "reply", value: entry.expectation },
          { name: "llm_span_m", value: {} },
        ],
      })),
    ],
    ["list.yaml", '- {output: "é, b", expected: "é, b"}\n- {output: "", expected: x}\n'],
    ["pixie.json", { runnable: "app.py:App", entries }],
    ["no-ending", jsonl(rows)],
  ])("%s", async (dataset, content) => {
    const { evaluators, results } = await evaluate(
      { dataset, evaluators: EXACT },
      { root: folder({ [dataset]: content }) },
    );
    expect(evaluators[0]).toMatchObject({ scored: 2, passed: 1 });
    expect(results.map((row) => [row.id, row.output ?? row.Output])).toEqual([
      [1, "é, b"],
      [2, ""],
    ]);
  });
});

test("a Parquet file is read with its nested columns", async () => {
  const dataset = `${import.meta.dirname}/fixtures/rows.parquet`;
  const { results } = await evaluate({
    dataset,
    evaluators: [{ type: "numeric", input_mapping: { output: "reply.answers[0]" } }],
  });
  expect(results.map((row) => [row.id, row.numeric_score.score])).toEqual([
    ["a", 1],
    ["b", 0],
  ]);
});

test("a pixie dataset's entries get the evaluators that they name", async () => {
  const entry = (evaluators) => ({
    input_data: {},
    expectation: "abcd",
    eval_output: [{ name: "reply", value: "abcx" }],
    evaluators,
  });
  const entries = [entry(), entry(["LevenshteinMatch"]), entry(["...", "LevenshteinMatch"])];
  const root = folder({ "set.json": { evaluators: ["ExactMatch"], entries } });
  expect((await evaluate({ dataset: "set.json" }, { root })).evaluators).toMatchObject([
    { name: "ExactMatch", scored: 2, skipped: 1, mean: 0 },
    { name: "LevenshteinMatch", scored: 2, skipped: 1, mean: 0.75 },
  ]);
});

test("ids must tell rows apart", async () => {
  const rows = rowsLike("11").map((row) => ({ ...row, id: 7 }));
  expect((await refusalOf(folder(), "eval_run", { rows, evaluators: EXACT, id_field: "id" })).message).toContain(
    "rows 1 and 2",
  );
  const numbered = await evaluate({ rows, evaluators: EXACT });
  expect([codesOf(numbered), numbered.results.map(({ id }) => id)]).toEqual([["bad_ids"], [1, 2]]);
});

test("errors stay out of the pass rate and count against the gate", async () => {
  const args = { rows: [...rowsLike("111"), { id: 3, expected: "1" }], evaluators: EXACT };
  expect(await evaluate(args)).toMatchObject({
    ok: true,
    evaluators: [{ pass_rate: 1, errors: 1 }],
    problems: [{ code: "row_errors" }],
  });
  expect((await evaluate({ ...args, min_pass_rate: 0.75 })).ok).toBe(true);
  expect(codesOf(await evaluate({ ...args, min_pass_rate: 0.8 }))).toEqual(["below_min_pass_rate"]);
  expect(await evaluate({ ...args, exit_on_error: true })).toMatchObject({
    ok: false,
    status: "stopped",
    problems: [{ code: "row_error" }],
  });
});

test("pages hold every failed row once", async () => {
  const client = await inProcess.connect(folder({ "rows.jsonl": jsonl(rowsLike("110".repeat(500))) }));
  const { run } = await client.call("eval_run", { dataset: "rows.jsonl", evaluators: EXACT, limit: 1200 });
  const ids = (await client.pages("eval_results", { run, only: "failed" })).flatMap(({ results }) =>
    results.map(({ id }) => id),
  );
  expect(ids).toEqual(Array.from({ length: 400 }, (_, at) => at * 3 + 2));
});

test("one mapping can serve evaluators that read different fields, and each column in it must exist", async () => {
  const rows = [{ answer: "[1]", gold: [1] }];
  const mapped = (expected) =>
    ["json_valid", "json_match"].map((type) => ({ type, input_mapping: { output: "answer", expected } }));
  expect((await evaluate({ rows, evaluators: mapped("gold") })).evaluators).toMatchObject([
    { passed: 1 },
    { passed: 1 },
  ]);
  expect((await refusalOf(folder(), "eval_run", { rows, evaluators: [mapped("glod")[0]] })).code).toBe(
    "unknown_column",
  );
});

test("an export can be scored again, and read on the command line", async () => {
  const root = folder();
  await evaluate({ rows: rowsLike("10"), evaluators: EXACT, output: "first.csv" }, { root });
  await evaluate({ dataset: "first.csv", evaluators: [{ type: "numeric" }] }, { root });
  const { stdout } = await inProcess.cli(root, ["eval", "results", "latest", "--only", "failed"]);
  expect(stdout).toMatch(/^row 1\n.*> numeric: FAIL Expected 1, got 0\./s);
});
