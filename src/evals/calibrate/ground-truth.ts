import { textOf } from "../../base/data/values.ts";
import { invalidArgument } from "../../base/errors/failure.ts";
import { clip } from "../../base/text/wording.ts";
import { type EvaluatorPlan, passes } from "../plan/types.ts";

const PASSING = ["true", "1", "yes", "y", "pass", "passed", "correct", "good"];
const FAILING = ["false", "0", "no", "n", "fail", "failed", "incorrect", "bad"];
const UNLABELLED = ["", "nan", "null", "n/a"];
const LISTED_VALUES = 8;

/** One spelling for `TRUE` and `true`, and for the `1.0` that a data frame makes of `1`. */
function spelling(value: unknown): string {
  const text = textOf(value).trim().toLowerCase();
  return text.replace(/^(\d+)\.0+$/, "$1");
}

/** Undefined for a row that no one has labelled. */
export function labelOf(value: unknown): string | undefined {
  const label = spelling(value);
  return UNLABELLED.includes(label) ? undefined : label;
}

/** Which of the labels that were found mean passing. It refuses to guess at words it does not know. */
export function passingLabels(
  found: readonly string[],
  plan: EvaluatorPlan,
  truth: string,
  positive: unknown,
): Set<string> {
  const listed = found.slice(0, LISTED_VALUES).map((label) => JSON.stringify(clip(label, 40)));
  const values = `"${truth}" holds ${listed.join(", ")}${found.length > LISTED_VALUES ? ", …" : ""}`;
  if (positive !== undefined) {
    if (found.includes(spelling(positive))) return new Set([spelling(positive)]);
    throw invalidArgument(`No row has the value ${JSON.stringify(textOf(positive))}: ${values}.`);
  }
  const meanings = new Map<string, boolean | undefined>([
    ...PASSING.map((label) => [label, true] as const),
    ...FAILING.map((label) => [label, false] as const),
    ...Object.entries(plan.choices ?? {}).map(([label, score]) => [spelling(label), passes(score, plan)] as const),
  ]);
  if (found.every((label) => meanings.has(label))) return new Set(found.filter((label) => meanings.get(label)));
  throw invalidArgument(`It is not clear which value passes: ${values}.`, "Name it with positive.");
}
