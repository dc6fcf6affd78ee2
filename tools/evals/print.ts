import type { JsonObject } from "../../src/base/data/json.ts";
import type { Problem } from "../../src/base/errors/problem.ts";
import { percent, percentRange } from "../../src/base/html/components.ts";
import { columns } from "../../src/base/text/columns.ts";
import { joinLines, type Line } from "../../src/base/text/lines.ts";
import { clip, plural } from "../../src/base/text/wording.ts";
import { differenceText, levelText, pValueText } from "../../src/evals/compare/wording.ts";
import { shortNumber } from "../../src/evals/results/row-result.ts";
import { problemLine } from "../../src/host/cli/outline.ts";
import type { ResultOf } from "../../src/host/tool/definition.ts";
import { rowLines } from "./print-rows.ts";
import type * as schemas from "./schemas.ts";

type Summary = ResultOf<typeof schemas.runOutput>;

const LISTED_IDS = 20;

const share = (rate: number | null): string => (rate === null ? "-" : percent(rate));
const range = (interval: number[] | null): string => (interval ? percentRange(interval) : "-");
const idList = (ids: readonly unknown[]): string =>
  ids.slice(0, LISTED_IDS).join(", ") + (ids.length > LISTED_IDS ? ` and ${ids.length - LISTED_IDS} more` : "");

const ending = ({ ok, problems = [], output }: { ok: boolean; problems?: Problem[]; output?: string }): Line[] => [
  ...problems.map(problemLine),
  output && `Wrote ${output}`,
  ok ? "ok" : "not ok",
];

const evaluatorTable = (evaluators: Summary["evaluators"]): string[] =>
  columns([
    ["evaluator", "passed", "rate", "95% interval", "mean", "stderr", "errors", "pending", "skipped", "flaky"],
    ...evaluators.map((each) => [
      each.name,
      each.pass_rate === null ? "-" : `${each.passed}/${each.scored}`,
      share(each.pass_rate),
      range(each.interval),
      ...[each.mean, each.stderr].map((value) => (value === null ? "-" : shortNumber(value))),
      ...[each.errors, each.pending, each.skipped, each.flaky].map((count) => count || undefined),
    ]),
  ]);

function nextCommand({ run, status, evaluators }: Summary): Line {
  if (status === "stopped") return `To finish it: plumbline eval run --resume ${run}`;
  if (status === "awaiting_grades") return `To grade it: plumbline eval grade ${run}`;
  if (evaluators.some(({ errors }) => errors > 0))
    return `To see the errors: plumbline eval results ${run} --only errors`;
  return undefined;
}

function summaryLines({ run, name, status, rows, repeats, evaluators, tokens }: Summary): Line[] {
  const size = plural(rows, "row") + (repeats ? `, ${repeats} repeats` : "");
  return [
    `${run}${name ? ` (${name})` : ""}: ${status.replace("_", " ")}, ${size}`,
    ...evaluatorTable(evaluators),
    tokens &&
      `${plural(tokens.calls, "model call")}, ${tokens.cached_calls} cached; tokens: ${tokens.input} in, ${tokens.output} out`,
  ];
}

export const renderRun = (result: Summary): string =>
  joinLines(summaryLines(result), nextCommand(result), ending(result));

export function renderResults(result: ResultOf<typeof schemas.resultsOutput>): string {
  const { runs, results = [] } = result;
  if (!runs) {
    const names = result.evaluators?.map(({ name }) => name) ?? [];
    const rows = results.flatMap((record) => [...rowLines(record as JsonObject, names), ""]);
    return joinLines(rows, summaryLines(result as Summary), ending(result));
  }
  if (runs.length === 0) return "No runs yet. Start one with plumbline eval run.";
  const listed = runs.map(({ run, name, started_at, status, rows, dataset, pass_rates = {} }) => [
    ...[run, name, started_at.slice(0, 16).replace("T", " "), status, rows, dataset],
    Object.entries(pass_rates)
      .map(([evaluator, rate]) => `${evaluator} ${percent(rate)}`)
      .join(", "),
  ]);
  return joinLines(columns([["run", "name", "started (UTC)", "status", "rows", "dataset", "pass rates"], ...listed]));
}

export function renderGrade(result: ResultOf<typeof schemas.gradeOutput>): string {
  const { run, saved, pending, items, evaluators } = result;
  return joinLines(
    items.map(({ item, prompt, choices }) => `--- ${item} (${choices.join(" | ")})\n${prompt}\n`),
    `${run}: ${saved} saved, ${pending} pending`,
    evaluators && joinLines(evaluatorTable(evaluators), ending(result)),
    pending > 0 &&
      `To grade one: plumbline eval grade ${run} --grades '{item: "${items[0]?.item}", label: LABEL, explanation: WHY}'`,
  );
}

export function renderComparison(result: ResultOf<typeof schemas.compareOutput>): string {
  const { baseline, candidate, evaluators, broken_rows } = result;
  const rows = evaluators.map((change) => [
    ...[change.name, change.verdict, levelText(change, change.baseline), levelText(change, change.candidate)],
    ...[...differenceText(change), pValueText(change.p_value), change.fixed, change.broken, change.pairs],
  ]);
  const brokenIds = evaluators.map(({ name, broken }) => {
    const ids = broken_rows.filter(({ evaluator }) => evaluator === name).map(({ id }) => id);
    return broken > 0 && `Broken in ${name}: ${idList(ids)}`;
  });
  const headings = [
    "evaluator",
    "verdict",
    "baseline",
    "candidate",
    "difference",
    "95% interval",
    "p",
    "fixed",
    "broken",
    "pairs",
  ];
  return joinLines(`${baseline} -> ${candidate}`, columns([headings, ...rows]), brokenIds, ending(result));
}

export function renderCalibration(result: ResultOf<typeof schemas.calibrateOutput>): string {
  const { tp, fn, fp, tn, tpr, tnr, kappa, labelled, unlabelled, disagreements } = result;
  const scope = unlabelled > 0 ? `the ${plural(unlabelled, "unlabelled row")}` : "all rows";
  return joinLines(
    columns([
      ["label", "judged pass", "judged fail", "agreement", "95% interval"],
      ["pass", tp, fn, share(tpr), range(result.tpr_interval)],
      ["fail", fp, tn, share(tnr), range(result.tnr_interval)],
    ]),
    `Kappa ${kappa?.toFixed(2) ?? "-"} on ${plural(labelled, "labelled row")}`,
    disagreements.length > 0 && `Disagreements: ${idList(disagreements.map(({ id }) => id))}`,
    `Pass rate of ${scope}: ${share(result.observed_pass_rate)} as judged, ${share(result.corrected_pass_rate)} corrected (${range(result.interval)})`,
    ending(result),
  );
}

export function renderCapture(result: ResultOf<typeof schemas.captureOutput>): string {
  const { entry, model_calls, input_bytes, dataset } = result;
  const brief = (value: unknown): string => clip(JSON.stringify(value), 70);
  return joinLines(
    columns([
      ["kind", "name", "value"],
      ...Object.entries(entry.input_data).map(([name, value]) => ["argument", name, brief(value)]),
      ...entry.eval_input.map(({ name, value }) => ["input", name, brief(value)]),
      ...entry.eval_output.map(({ name, value, purpose = "output" }) => [purpose, name, brief(value)]),
    ]),
    `${plural(model_calls, "model call")}, ${plural(input_bytes, "byte")} of world data`,
    dataset &&
      `${dataset.added ? "Added" : "Not added"} to ${dataset.path}, which has ${plural(dataset.entries, "entry", "entries")}`,
    ending(result),
  );
}
