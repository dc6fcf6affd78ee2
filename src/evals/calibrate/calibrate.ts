import type { Context } from "../../base/call/context.ts";
import { Failure } from "../../base/errors/failure.ts";
import { error, hasErrors, type Problem, warning, worstFirst } from "../../base/errors/problem.ts";
import { percent } from "../../base/html/components.ts";
import { cohensKappa } from "../../base/statistics/agreement.ts";
import { wilsonInterval } from "../../base/statistics/proportion.ts";
import { didYouMean } from "../../base/text/nearest.ts";
import { plural } from "../../base/text/wording.ts";
import { fieldReader, pathsIn } from "../dataset/paths.ts";
import type { EvaluatorPlan } from "../plan/types.ts";
import { outcomesAt, rowResultOf } from "../results/row-result.ts";
import { positionOf, select, streamRows } from "../results/selection.ts";
import { type Confusion, correctPassRate } from "../statistics/correction.ts";
import { readTrial, type Trial } from "../store/rows.ts";
import { findRun, type Run } from "../store/runs.ts";
import { labelOf, passingLabels } from "./ground-truth.ts";

const ENOUGH_LABELS = 100;
const LOWEST_RATE = 0.7;
const LOWEST_KAPPA = 0.6;

export interface CalibrateArguments {
  run: string;
  evaluator: string;
  truth: string;
  positive?: unknown;
}

interface Verdicts {
  labelled: { id: string | number; label: string; passed: boolean }[];
  rest: { rows: number; passed: number };
  /** Errors and pending rows. */
  ungraded: number;
}

async function readVerdicts(context: Context, run: Run, at: number, truth: string): Promise<Verdicts> {
  const [plan, readTruth] = [run.plan.evaluators[at] as EvaluatorPlan, fieldReader(truth)];
  const verdicts: Verdicts = { labelled: [], rest: { rows: 0, passed: 0 }, ungraded: 0 };
  let hasField = false;
  for await (const rows of streamRows(run, select(run), context.yieldToEventLoop)) {
    for (const repeats of rows) {
      const { id, data } = repeats[0] as Trial;
      const { state } = rowResultOf(outcomesAt(repeats, at), plan);
      const value = readTruth(data);
      hasField ||= value !== undefined;
      if (state === "error" || state === "pending") verdicts.ungraded++;
      if (state !== "passed" && state !== "failed") continue;
      const [label, passed] = [labelOf(value), state === "passed"];
      if (label !== undefined) verdicts.labelled.push({ id, label, passed });
      else verdicts.rest = { rows: verdicts.rest.rows + 1, passed: verdicts.rest.passed + Number(passed) };
    }
  }
  if (!hasField)
    throw new Failure(
      "unknown_column",
      `No row of ${run.id} has "${truth}".`,
      didYouMean(truth, pathsIn(readTrial(run, 1, 1)?.data)),
    );
  if (verdicts.labelled.length > 0) return verdicts;
  const hint =
    plan.direction === "neutral"
      ? "Its direction is neutral, so no row passes or fails."
      : "Label some rows, and finish the run.";
  throw new Failure("nothing_to_calibrate", `No row has both a "${truth}" and a verdict of "${plan.name}".`, hint);
}

function agreementOf({ tp, fn, fp, tn }: Confusion) {
  return {
    ...{ tp, fn, fp, tn },
    tpr: tp + fn > 0 ? tp / (tp + fn) : null,
    tnr: tn + fp > 0 ? tn / (tn + fp) : null,
    tpr_interval: wilsonInterval(tp, tp + fn),
    tnr_interval: wilsonInterval(tn, tn + fp),
    kappa: cohensKappa([
      ["pass", "pass", tp],
      ["pass", "fail", fn],
      ["fail", "pass", fp],
      ["fail", "fail", tn],
    ]),
  };
}

type Agreement = ReturnType<typeof agreementOf>;

function* reliabilityProblems({ tpr, tnr, kappa }: Agreement, { labelled, ungraded }: Verdicts): Generator<Problem> {
  if (tpr === null || tnr === null)
    yield error(
      "one_class",
      `No row is labelled as ${tpr === null ? "passing" : "failing"}, so the evaluator is untested on those.`,
    );
  else if (tpr + tnr <= 1)
    yield error(
      "no_better_than_chance",
      "The evaluator does no better than chance, so nothing can be corrected. If the labels mark failures, set positive.",
    );
  else if (Math.min(tpr, tnr) < LOWEST_RATE) {
    const [rate, kind] = tpr < tnr ? [tpr, "pass"] : [tnr, "fail"];
    yield error(
      "weak_evaluator",
      `The evaluator agrees on ${percent(rate)} of the rows that should ${kind}, under ${percent(LOWEST_RATE)}.`,
    );
  } else if (kappa !== null && kappa < LOWEST_KAPPA)
    yield warning("low_kappa", `Kappa is ${kappa.toFixed(2)}, under ${LOWEST_KAPPA}.`);
  if (labelled.length < ENOUGH_LABELS)
    yield warning(
      "few_labels",
      `With ${plural(labelled.length, "labelled row")} these rates are rough. Aim for ${ENOUGH_LABELS}, about half of them failing.`,
    );
  if (ungraded > 0)
    yield warning("ungraded_rows", `Left out for an error or a pending grade: ${plural(ungraded, "row")}.`);
}

export async function calibrate(context: Context, args: CalibrateArguments) {
  const run = findRun(context.workspace, args.run);
  const at = positionOf(run, args.evaluator);
  const plan = run.plan.evaluators[at] as EvaluatorPlan;
  const verdicts = await readVerdicts(context, run, at, args.truth);
  const { labelled, rest } = verdicts;
  const found = [...new Set(labelled.map(({ label }) => label))];
  const passing = passingLabels(found, plan, args.truth, args.positive ?? undefined);

  const counts: Confusion = { tp: 0, fn: 0, fp: 0, tn: 0 };
  const disagreements: { id: string | number; kind: "fp" | "fn" }[] = [];
  for (const { id, label, passed } of labelled) {
    const kind = passing.has(label) ? (passed ? "tp" : "fn") : passed ? "fp" : "tn";
    counts[kind]++;
    if (kind === "fp" || kind === "fn") disagreements.push({ id, kind });
  }

  const { tp, fn, fp } = counts;
  // With every row labelled there is nothing to estimate: the labels are the answer.
  const known = { rate: (tp + fn) / labelled.length, interval: wilsonInterval(tp + fn, labelled.length) };
  const corrected = rest.rows > 0 ? correctPassRate(counts, rest.passed, rest.rows) : known;
  const agreement = agreementOf(counts);
  const problems = worstFirst([...reliabilityProblems(agreement, verdicts)]);
  return {
    ok: !hasErrors(problems),
    labelled: labelled.length,
    unlabelled: rest.rows,
    ...agreement,
    // These three are of the unlabelled rows, or of all rows if all are labelled.
    observed_pass_rate: rest.rows > 0 ? rest.passed / rest.rows : (tp + fp) / labelled.length,
    corrected_pass_rate: corrected?.rate ?? null,
    interval: corrected?.interval ?? null,
    problems,
    disagreements,
    next:
      disagreements.length > 0
        ? "Read the disagreements with eval_results and their id: either side may be wrong."
        : undefined,
  };
}
