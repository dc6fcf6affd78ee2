import type { JsonObject } from "../../base/data/json.ts";
import { errorMessage, Failure } from "../../base/errors/failure.ts";
import { withDeadline } from "../../base/patterns/deadline.ts";
import type { EvaluatorPlan } from "../plan/types.ts";
import { completed, failed, type Grade, type Outcome, RowFault } from "../steps/outcome.ts";
import type { Check } from "./check.ts";
import { type Inputs, inputReader } from "./inputs.ts";
import { jsonMatch, jsonValid } from "./json-checks.ts";
import { contains, exactMatch, levenshtein, numeric, precisionRecall, regex } from "./text-checks.ts";

/** Grades rows in this process. It may stop short of the last row, to let other calls run. */
export type BatchCheck = (rows: readonly JsonObject[]) => Outcome<Grade>[];

const LONGEST_TURN_MS = 50;

const CHECKS: Record<string, (plan: EvaluatorPlan) => Check | Promise<Check>> = {
  exact_match: exactMatch,
  contains,
  regex,
  numeric,
  levenshtein,
  json_valid: jsonValid,
  json_schema: async (plan) => (await import("./schema-check.ts")).jsonSchema(plan),
  json_match: jsonMatch,
  precision_recall: precisionRecall,
};
const RUNS_PATTERNS = ["regex", "json_schema"];

export const isBuiltInCheck = ({ type }: EvaluatorPlan): boolean => type in CHECKS;

function asRowFault(error: unknown): RowFault {
  if (error instanceof RowFault) return error;
  if (error instanceof Failure) return new RowFault(`${error.message} ${error.hint ?? ""}`.trim());
  return new RowFault(errorMessage(error));
}

/**
 * Maps items until the turn is used up, and at least one. A `guarded` turn has one deadline for all its
 * items, and the item that runs into it gets the fault.
 */
export function mapForTimeSlice<In, Out>(
  items: readonly In[],
  work: (item: In) => Out,
  guarded: boolean,
): (Out | RowFault)[] {
  const results: (Out | RowFault)[] = [];
  const turnEnds = performance.now() + LONGEST_TURN_MS;
  const loop = (): void => {
    for (const item of items) {
      results.push(work(item));
      if (performance.now() > turnEnds) return;
    }
  };
  try {
    if (guarded) withDeadline("The pattern", loop, 2000);
    else loop();
  } catch (error) {
    if (results.length < items.length) results.push(asRowFault(error));
  }
  return results;
}

export async function openCheck(plan: EvaluatorPlan): Promise<BatchCheck> {
  const check = await (CHECKS[plan.type] as (typeof CHECKS)[string])(plan);
  const read = inputReader(plan);
  function grade(inputs: Inputs | RowFault): Grade {
    if (inputs instanceof RowFault) throw inputs;
    return inputs.grade ?? check(inputs.fields);
  }
  return (rows) => {
    const started = performance.now();
    // Two passes, since an edit distance that is interrupted leaves its library's tables dirty.
    const inputs = mapForTimeSlice(rows, read, plan.extract !== undefined);
    const grades = mapForTimeSlice(inputs, grade, RUNS_PATTERNS.includes(plan.type));
    const seconds = (performance.now() - started) / 1000 / grades.length;
    return grades.map((result) => (result instanceof RowFault ? failed(result.message) : completed(result, seconds)));
  };
}
