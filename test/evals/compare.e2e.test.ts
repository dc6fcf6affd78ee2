import { expect, test } from "vitest";
import { folder, jsonl, userFiles } from "../harness/files.ts";
import { inProcess, scenario } from "../harness/scenario.ts";
import { codesOf, EXACT, evaluate, refusalOf, rowsLike } from "./runs.ts";

async function compare(before, after, evaluators = EXACT, more = {}) {
  const root = folder();
  await evaluate({ rows: before, evaluators }, { root });
  await evaluate({ rows: after, evaluators, ...more }, { root });
  return inProcess.whole(root, "eval_compare", { baseline: "run-1", candidate: "run-2" });
}

scenario("a real regression is not ok, from runs or from their files", async ({ connect }) => {
  const root = folder({ "data.jsonl": jsonl(rowsLike("1")) });
  const client = await connect(root);
  await client.call("eval_run", { rows: rowsLike("11111111"), evaluators: EXACT, output: "old.jsonl" });
  await client.call("eval_run", { rows: rowsLike("11000000").reverse(), evaluators: EXACT, output: "new.csv" });
  const stored = await client.call("eval_compare", { baseline: "run-1", candidate: "run-2", output: "change.html" });
  expect(stored).toMatchObject({
    ok: false,
    evaluators: [{ pairs: 8, fixed: 0, broken: 6, difference: -0.75, p_value: 0.03125, verdict: "worse" }],
  });
  expect(stored.broken_rows.map(({ id }) => id)).toEqual([2, 3, 4, 5, 6, 7]);
  const files = await client.call("eval_compare", { baseline: "old.jsonl", candidate: "new.csv" });
  expect([files.evaluators, files.broken_rows]).toEqual([stored.evaluators, stored.broken_rows]);

  const before = userFiles(root);
  for (const [candidate, code] of [
    ["run-3", "not_found"],
    ["gone.jsonl", "not_found"],
    ["data.jsonl", "bad_dataset"],
  ])
    expect((await client.refusal("eval_compare", { baseline: "run-1", candidate, output: "change.html" })).code).toBe(
      code,
    );
  expect(userFiles(root)).toEqual(before);
});

test("five broken rows could be chance", async () => {
  expect(await compare(rowsLike("111111"), rowsLike("100000"))).toMatchObject({
    ok: true,
    evaluators: [{ p_value: 0.0625, verdict: "unclear" }],
  });
});

test.each([
  ["maximize", "better"],
  ["minimize", "worse"],
  ["neutral", "unclear"],
])("higher scores, with the direction %s, are %s", async (direction, verdict) => {
  const rowsWith = (lengths) => lengths.map((length) => ({ output: "a".repeat(length), expected: "a".repeat(10) }));
  const { evaluators } = await compare(rowsWith([1, 2, 3, 4, 5]), rowsWith([3, 3, 6, 6, 7]), [
    { type: "levenshtein", direction },
  ]);
  const interval = [expect.closeTo(0.112201, 5), expect.closeTo(0.287799, 5)];
  expect(evaluators[0]).toMatchObject({
    measure: "mean",
    difference: expect.closeTo(0.2),
    interval,
    p_value: expect.closeTo(0.003198, 5),
    verdict,
  });
});

test("a candidate cannot look level by crashing, stopping short or using other ids", async () => {
  const rows = rowsLike("11111111");
  const crashing = rows.map((row) => (row.id < 2 ? row : { id: row.id }));
  expect(await compare(rows, crashing)).toMatchObject({
    ok: false,
    problems: [{ code: "new_errors", severity: "error" }],
  });
  expect(await compare(rows, crashing, EXACT, { exit_on_error: true })).toMatchObject({
    ok: false,
    problems: [{ code: "unfinished" }, {}],
  });
  const renamed = await compare(
    rows,
    rows.map((row) => ({ ...row, id: `x${row.id}` })),
  );
  expect([renamed.ok, codesOf(renamed)]).toEqual([false, ["no_pairs", "unpaired_rows", "unpaired_rows"]]);
});

test("rows that were reordered without ids are noticed, and so is a moved threshold", async () => {
  const rows = ["a", "b"].map((question) => ({ question, output: "1", expected: "1" }));
  const result = await compare(rows, rows.toReversed(), EXACT, { evaluators: [{ type: "exact_match", threshold: 0 }] });
  expect(codesOf(result)).toEqual(["different_inputs", "different_criterion"]);
});

test("a data frame saved from Phoenix can be a side", async () => {
  const frame = (score) =>
    jsonl(
      Array(6).fill({
        toxic_score: { score, direction: "minimize" },
        toxic_execution_details: '{"status":"COMPLETED"}',
      }),
    );
  const root = folder({
    "a.jsonl": frame(1),
    "b.jsonl": frame(0),
    "other.jsonl": jsonl([{ fine_score: { score: 1 } }]),
  });
  const { evaluators } = await inProcess.whole(root, "eval_compare", { baseline: "a.jsonl", candidate: "b.jsonl" });
  expect(evaluators).toMatchObject([{ name: "toxic", fixed: 6, difference: 1, verdict: "better" }]);
  expect((await refusalOf(root, "eval_compare", { baseline: "a.jsonl", candidate: "other.jsonl" })).code).toBe(
    "nothing_to_compare",
  );
});
