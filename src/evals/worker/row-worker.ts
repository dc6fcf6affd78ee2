import type { JsonObject } from "../../base/data/json.ts";
import { type BatchCheck, isBuiltInCheck, mapForTimeSlice, openCheck } from "../evaluators/code.ts";
import { type Inputs, inputReader } from "../evaluators/inputs.ts";
import { isCustomCode } from "../plan/evaluators.ts";
import { AGENT, type EvaluatorPlan, type Plan } from "../plan/types.ts";
import type { RowEvent, RowJob } from "../steps/job.ts";
import { completed, failed, type Grade, type Outcome, RowFault } from "../steps/outcome.ts";
import type { Services, Step } from "../steps/services.ts";
import type { Retrier } from "./retries.ts";

interface Evaluator {
  plan: EvaluatorPlan;
  check?: BatchCheck;
  read(row: JsonObject): Inputs;
  step?: Step<Grade>;
}

async function openEvaluator(evaluator: EvaluatorPlan, plan: Plan, services: Services): Promise<Evaluator> {
  const common = { plan: evaluator, read: inputReader(evaluator) };
  if (isBuiltInCheck(evaluator)) return { ...common, check: await openCheck(evaluator) };
  if (evaluator.model === AGENT) return common;
  const open = isCustomCode(evaluator)
    ? (await import("../evaluators/custom-code.ts")).openCustomCode
    : (await import("../evaluators/judge.ts")).openJudge;
  return { ...common, step: await open(evaluator, plan, services) };
}

async function openTask(plan: Plan, services: Services): Promise<Step<JsonObject> | undefined> {
  if (!plan.task) return undefined;
  if (plan.task.command) return (await import("./command-task.ts")).openCommandTask(plan, services);
  return (await import("./model-task.ts")).openModelTask(plan, services);
}

/** Does jobs from a plan alone. It knows nothing of the store, so it can run in any process. */
export class RowWorker {
  private constructor(
    private readonly evaluators: readonly Evaluator[],
    private readonly task: Step<JsonObject> | undefined,
  ) {}

  /** Refuses a bad pattern, schema, module or model, and starts nothing yet. */
  static async open(plan: Plan, services: Services): Promise<RowWorker> {
    const evaluators: Evaluator[] = [];
    for (const evaluator of plan.evaluators) evaluators.push(await openEvaluator(evaluator, plan, services));
    return new RowWorker(evaluators, await openTask(plan, services));
  }

  /** The checks by position, when no row waits for anything and so many rows can be done at once. */
  get batchChecks(): BatchCheck[] | undefined {
    const checks = this.evaluators.flatMap(({ check }) => check ?? []);
    return !this.task && checks.length === this.evaluators.length ? checks : undefined;
  }

  /** Reports each step as soon as it is over. */
  async doRow(job: RowJob, retrier: Retrier, report: (event: RowEvent) => void): Promise<void> {
    const data = job.needsTask ? await this.#doTask(job, retrier, report) : job.data;
    if (!data) return;
    const evaluate = async (at: number): Promise<void> => {
      const settle = (outcome: Outcome<Grade>): void => report({ evaluator: at, outcome });
      const { plan, check, read, step } = this.evaluators[at] as Evaluator;
      if (check) return settle(check([data])[0] as Outcome<Grade>);
      const inputs = mapForTimeSlice([data], read, plan.extract !== undefined)[0] as Inputs | RowFault;
      if (inputs instanceof RowFault) return settle(failed(inputs.message));
      if (inputs.grade) return settle(completed(inputs.grade));
      if (!step) return settle({ status: "awaiting", exceptions: [], seconds: 0 });
      const given = isCustomCode(plan) ? { ...data, ...inputs.fields } : inputs.fields;
      await retrier.call(step, given, job.repeat, settle);
    };
    await Promise.all(job.evaluators.map(evaluate));
  }

  async close(): Promise<void> {
    await Promise.all([this.task, ...this.evaluators.map(({ step }) => step)].map((step) => step?.close?.()));
  }

  async #doTask(job: RowJob, retrier: Retrier, report: (event: RowEvent) => void): Promise<JsonObject | undefined> {
    let data: JsonObject | undefined;
    await retrier.call(this.task as Step<JsonObject>, job.data, job.repeat, (outcome) => {
      report({ outcome });
      if (outcome.value) data = { ...job.data, ...outcome.value };
    });
    return data;
  }
}
