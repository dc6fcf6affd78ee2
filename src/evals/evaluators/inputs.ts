import type { JsonObject } from "../../base/data/json.ts";
import { textOf } from "../../base/data/values.ts";
import { compilePattern } from "../../base/patterns/compile.ts";
import { fieldReader } from "../dataset/paths.ts";
import { namesEvaluator } from "../dataset/pixie.ts";
import { pathOf } from "../plan/check-fields.ts";
import type { EvaluatorPlan } from "../plan/types.ts";
import { type Grade, RowFault } from "../steps/outcome.ts";

/** The fields for an evaluator, or the grade of a row that it need not look at. */
export type Inputs = { fields: JsonObject; grade?: undefined } | { fields?: undefined; grade: Grade };

/** In these, `expected` is a pattern or a schema, not an answer to extract from. */
const EXPECTED_IS_A_RULE = ["regex", "json_schema"];

function lastMatch(text: string, pattern: RegExp): string | undefined {
  let last: RegExpMatchArray | undefined;
  // A pattern such as (.*)$ matches once more, emptily, at the very end.
  for (const match of text.matchAll(pattern)) if (match[0] || !last) last = match;
  return last && (last.slice(1).find((group) => group !== undefined) ?? last[0]);
}

function extract(value: unknown, pattern: RegExp): string | undefined {
  const text = textOf(value);
  // As in Python, $ also matches before a final line end.
  const trimmed = text.trimEnd();
  return lastMatch(text, pattern) || (trimmed === text ? lastMatch(text, pattern) : lastMatch(trimmed, pattern));
}

/** With `extract` the result runs a user's pattern, so call it under a deadline. */
export function inputReader(plan: EvaluatorPlan): (row: JsonObject) => Inputs {
  const names = [...new Set([...plan.needs.flat(), ...plan.optional])];
  const readers = names.map((field) => ({
    field,
    read: field === "expected" && plan.value !== undefined ? () => plan.value : fieldReader(pathOf(plan, field)),
  }));
  const pattern = plan.extract === undefined ? undefined : compilePattern(plan.extract, "g");
  const unmatched: Grade = {
    score: plan.direction === "minimize" ? Math.max(1, plan.threshold + 0.5) : Math.min(0, plan.threshold - 0.5),
    label: "no_match",
    explanation: `The output has no match for ${plan.extract}`,
  };

  return (row) => {
    if (plan.onlyWhereNamed && !namesEvaluator(row, plan.name))
      return { grade: { explanation: "This entry does not name the evaluator." } };
    const fields: JsonObject = {};
    for (const { field, read } of readers) {
      const value = read(row);
      if (value !== undefined) fields[field] = value;
    }
    for (const group of plan.needs)
      if (!group.some((field) => field in fields))
        throw new RowFault(`The row has no ${group.map((field) => `"${pathOf(plan, field)}"`).join(" or ")}.`);
    if (!pattern) return { fields };
    fields.output = extract(fields.output, pattern);
    if (fields.output === undefined) return { grade: unmatched };
    // An expected value without a match is taken to be the bare answer already.
    if ("expected" in fields && !EXPECTED_IS_A_RULE.includes(plan.type))
      fields.expected = extract(fields.expected, pattern) ?? fields.expected;
    return { fields };
  };
}
