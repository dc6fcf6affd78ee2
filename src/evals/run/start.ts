import type { Context } from "../../base/call/context.ts";
import type { JsonObject } from "../../base/data/json.ts";
import { invalidArgument } from "../../base/errors/failure.ts";
import { openDataset } from "../dataset/read.ts";
import { claimRunOutput } from "../outputs/write.ts";
import { checkFields } from "../plan/check-fields.ts";
import { planEvaluators } from "../plan/evaluators.ts";
import { planNamedEvaluators } from "../plan/named-evaluators.ts";
import { newPlan } from "../plan/plan.ts";
import type { EvaluatorArguments, Settings, Task } from "../plan/types.ts";
import { createRun } from "../store/create-run.ts";
import { deadlineAfter, execute, prepare } from "./execute.ts";
import { cancelRun, type ResumeArguments, resumeRun } from "./resume.ts";

/** What a run is made of, which a resume cannot change. */
interface Definition {
  dataset?: string;
  rows?: JsonObject[];
  evaluators?: EvaluatorArguments[];
  name?: string;
  id_field?: string;
  task?: Task;
  repeats?: number;
  limit?: number;
}

export interface RunArguments extends Definition, ResumeArguments {
  resume?: string;
  cancel?: string;
}

const DEFINING = ["dataset", "rows", "evaluators", "name", "id_field", "task", "repeats", "limit"] as const;

async function startRun(context: Context, args: Definition & ResumeArguments) {
  const { dataset: file, rows, limit, evaluators, name, id_field: idField, overwrite, wait_seconds, ...rest } = args;
  const deadline = deadlineAfter(wait_seconds);
  const dataset = openDataset(context.workspace, { dataset: file, rows, limit });
  const output = await claimRunOutput(context.workspace, args);
  const settings: Partial<Settings> = { ...rest, output: output?.path };
  const plan = newPlan(evaluators ? planEvaluators(evaluators) : await planNamedEvaluators(dataset), settings);
  await checkFields(context, dataset, plan, idField);
  const prepared = await prepare(context, plan);
  const { run, unlock } = await createRun(context, { dataset, plan, name, idField });
  return execute(context, { ...prepared, run, unlock, output }, deadline);
}

export async function runEvals(context: Context, { resume, cancel, ...args }: RunArguments) {
  if (resume === undefined && cancel === undefined) return startRun(context, args);
  const stray = resume !== undefined && cancel !== undefined ? "cancel" : DEFINING.find((key) => key in args);
  if (stray)
    throw invalidArgument(
      `${stray} cannot be given with ${resume === undefined ? "cancel" : "resume"}.`,
      "A run keeps its rows, task and evaluators. Start a new one to change them; cached replies cost nothing.",
    );
  return resume === undefined ? cancelRun(context, cancel as string) : resumeRun(context, resume, args);
}
