import type { JsonObject } from "../../base/data/json.ts";
import { textOf } from "../../base/data/values.ts";
import { fieldReader } from "../dataset/paths.ts";
import { Model } from "../models/model.ts";
import { fillTemplate } from "../plan/template.ts";
import type { Plan, Task } from "../plan/types.ts";
import { RowFault } from "../steps/outcome.ts";
import { DEFAULT_MODEL_RETRIES, type Services, type Step } from "../steps/services.ts";

function fieldText(row: JsonObject, path: string): string {
  const value = fieldReader(path)(row);
  if (value === undefined) throw new RowFault(`The row has no "${path}".`);
  return textOf(value);
}

/** Asks a model for each row's output. */
export async function openModelTask(plan: Plan, services: Services): Promise<Step<JsonObject>> {
  const task = plan.task as Required<Task>;
  const model = await Model.open(task.model, plan, services);
  return {
    retries: plan.max_retries ?? DEFAULT_MODEL_RETRIES,
    async make(row, repeat, usage) {
      const prompt = fillTemplate(task.prompt, (path) => fieldText(row, path));
      return model.ask({ prompt }, repeat, usage, (output) => ({ output }));
    },
  };
}
