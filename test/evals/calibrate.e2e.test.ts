import { expect, test } from "vitest";
import { folder } from "../harness/files.ts";
import { inProcess, scenario } from "../harness/scenario.ts";
import { codesOf, EXACT, evaluate, refusalOf } from "./runs.ts";

const ARGS = { run: "latest", evaluator: "exact_match", truth: "truth" };

/** Each group is a count, the evaluator's verdict and the label. */
async function rootWith(...groups) {
  const root = folder();
  const rows = groups.flatMap(([count, output, truth]) => Array(count).fill({ output, expected: 1, truth }));
  await evaluate({ rows, evaluators: EXACT }, { root });
  return root;
}

scenario("labelled rows correct the pass rate of the rest", async ({ connect }) => {
  const root = await rootWith(
    [45, 1, true],
    [5, 0, "TRUE"],
    [10, 1, "0.0"],
    [40, 0, false],
    [120, 1, ""],
    [80, 0, null],
  );
  const result = await (await connect(root)).call("eval_calibrate", ARGS);
  expect(result).toMatchObject({
    ok: true,
    tp: 45,
    fn: 5,
    fp: 10,
    tn: 40,
    tpr: 0.9,
    tnr: 0.8,
    kappa: 0.7,
    unlabelled: 200,
    observed_pass_rate: 0.6,
    problems: [],
  });
  expect(result.corrected_pass_rate).toBeCloseTo(4 / 7, 10);
  expect(result.interval).toEqual([expect.closeTo(0.42, 1), expect.closeTo(0.72, 1)]);
  expect([result.disagreements.length, result.disagreements[0]]).toEqual([15, { id: 46, kind: "fn" }]);
});

test("labels in other words need positive", async () => {
  const root = await rootWith([3, 1, "Ship"], [2, 0, "hold"]);
  expect((await refusalOf(root, "eval_calibrate", ARGS)).message).toContain('"ship", "hold"');
  expect((await refusalOf(root, "eval_calibrate", { ...ARGS, positive: "shipp" })).message).toContain(
    "No row has the value",
  );
  expect((await refusalOf(root, "eval_calibrate", { ...ARGS, truth: "trut" })).hint).toContain('"truth"');
  expect(await inProcess.whole(root, "eval_calibrate", { ...ARGS, positive: "ship" })).toMatchObject({
    tp: 3,
    tn: 2,
    corrected_pass_rate: 0.6,
  });
});

test.each([
  [
    "no_better_than_chance",
    [
      [90, 0, false],
      [10, 0, true],
    ],
  ],
  ["one_class", [[100, 1, true]]],
])("%s corrects nothing, however high the accuracy", async (code, groups) => {
  const result = await inProcess.whole(await rootWith(...groups, [5, 1, null]), "eval_calibrate", ARGS);
  expect([result.ok, result.corrected_pass_rate, codesOf(result)]).toEqual([false, null, [code]]);
});
