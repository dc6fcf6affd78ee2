import type { JsonObject } from "../../base/data/json.ts";
import { type EvaluatorPlan, passes } from "../plan/types.ts";
import type { Grade, Outcome } from "../steps/outcome.ts";
import type { Trial } from "../store/rows.ts";
import type { Run } from "../store/runs.ts";

export const SCORE_SUFFIX = "_score";
export const DETAILS_SUFFIX = "_execution_details";

function statusOf(outcome: Outcome<unknown> | undefined): string {
  if (!outcome || outcome.status === "awaiting") return "DID NOT RUN";
  if (outcome.status === "failed") return "FAILED";
  return outcome.exceptions.length > 0 ? "COMPLETED WITH RETRIES" : "COMPLETED";
}

const detailsOf = (outcome: Outcome<unknown> | undefined) => ({
  status: statusOf(outcome),
  exceptions: outcome?.exceptions ?? [],
  execution_seconds: Math.round((outcome?.seconds ?? 0) * 1e6) / 1e6,
  raw_reply: outcome?.reply,
});

/** The threshold and the graded column travel in the metadata, so that an exported file can be compared without its run. */
function scoreOf(plan: EvaluatorPlan, { score, label, explanation, metadata }: Grade) {
  const { name, model, threshold, direction } = plan;
  return {
    name,
    score,
    label,
    explanation,
    metadata: { ...metadata, model, output_field: plan.input_mapping?.output, threshold, passed: passes(score, plan) },
    kind: model ? "llm" : "code",
    direction,
  };
}

export type Details = ReturnType<typeof detailsOf>;
export type Score = ReturnType<typeof scoreOf>;

/** The columns that stand before the dataset's own. */
export function leadingColumns({ id_field, plan }: Run, { id, repeat, data }: Trial): JsonObject {
  const hidesId = "id" in data && id_field !== "id" && data.id !== id;
  return { id, ...(plan.repeats > 1 && { repeat }), ...(hidesId && { source_id: data.id }) };
}

/** Phoenix's two columns for each of these evaluators. */
export function resultColumns({ plan }: Run, { task, scores }: Trial, positions: readonly number[]): JsonObject {
  const columns: JsonObject = plan.task ? { task_details: detailsOf(task) } : {};
  for (const at of positions) {
    const [evaluator, outcome] = [plan.evaluators[at] as EvaluatorPlan, scores[at]];
    columns[evaluator.name + SCORE_SUFFIX] = outcome?.value ? scoreOf(evaluator, outcome.value) : null;
    columns[evaluator.name + DETAILS_SUFFIX] = detailsOf(outcome);
  }
  return columns;
}

/** A trial as it is exported. */
export function recordOf(run: Run, trial: Trial, positions: readonly number[]): JsonObject {
  const leading = leadingColumns(run, trial);
  // Spread twice: first for their place, then to win over columns of the same name.
  return { ...leading, ...trial.data, ...leading, ...resultColumns(run, trial, positions) };
}
