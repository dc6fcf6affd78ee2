import { Model } from "../models/model.ts";
import type { EvaluatorPlan, Plan } from "../plan/types.ts";
import type { Grade } from "../steps/outcome.ts";
import { DEFAULT_MODEL_RETRIES, type Services, type Step } from "../steps/services.ts";
import { judgePrompt, readVerdict } from "./verdict.ts";

export async function openJudge(judge: EvaluatorPlan, plan: Plan, services: Services): Promise<Step<Grade>> {
  const { choices = {} } = judge;
  const model = await Model.open(judge.model as string, plan, services);
  const labels = Object.keys(choices);
  // Said in words too, for servers that accept a schema and ignore it.
  const form = `Reply with one JSON object: {"explanation": your reasoning, "label": one of ${JSON.stringify(labels)}}`;
  return {
    retries: plan.max_retries ?? DEFAULT_MODEL_RETRIES,
    make(fields, repeat, usage) {
      const prompt = `${judgePrompt(judge, fields)}\n\n${form}`;
      return model.ask({ prompt, labels }, repeat, usage, (reply) => readVerdict(reply, choices));
    },
  };
}
