import { Failure, invalidArgument } from "../../base/errors/failure.ts";
import { isEntry, PIXIE_EVALUATORS } from "../dataset/pixie.ts";
import type { Dataset } from "../dataset/read.ts";
import { planEvaluators } from "./evaluators.ts";
import type { EvaluatorPlan } from "./types.ts";

const NEED_AN_EXPECTATION = ["Factuality", "AnswerCorrectness"];

/** What an entry means by an evaluator's name: one of pixie's built-ins, or one of the types that stand for them. */
export function planNamedEvaluator(name: string): EvaluatorPlan | undefined {
  const types = [...Object.values(PIXIE_EVALUATORS), "contains", "hallucination", "conciseness", "refusal"];
  const type = PIXIE_EVALUATORS[name] ?? types.find((known) => known === name);
  if (!type) return undefined;
  const input_mapping = NEED_AN_EXPECTATION.includes(name) ? { expected: "expected" } : undefined;
  const [plan] = planEvaluators([{ type, name, input_mapping }]);
  return { ...(plan as EvaluatorPlan), onlyWhereNamed: true };
}

/** The evaluators that a pixie dataset names, for a run that was given none. */
export async function planNamedEvaluators(dataset: Dataset): Promise<EvaluatorPlan[]> {
  const names = new Set<string>();
  for await (const rows of dataset.batches()) {
    for (const { value } of rows)
      if (isEntry(value) && Array.isArray(value.evaluators))
        for (const name of value.evaluators) names.add(String(name));
    if (names.size === 0) break;
  }
  if (names.size === 0) throw invalidArgument("evaluators is required.", 'An example: [{"type": "exact_match"}].');
  return [...names].map((name) => {
    const plan = planNamedEvaluator(name);
    if (plan) return plan;
    throw new Failure(
      "unknown_evaluator",
      `${dataset.name} names the evaluator "${name}", which Plumbline has no equivalent of.`,
      `Pass evaluators, or name only these: ${Object.keys(PIXIE_EVALUATORS).join(", ")}.`,
    );
  });
}
