import { stringifyJson } from "../../base/data/json.ts";
import type { EvaluatorPlan, Plan } from "../plan/types.ts";
import { commandOf } from "../programs/commands.ts";
import { openProgram, Pool } from "../programs/pool.ts";
import { programOptions } from "../programs/program.ts";
import type { Grade } from "../steps/outcome.ts";
import type { Services, Step } from "../steps/services.ts";
import { gradeFromPrinted } from "./printed-grade.ts";

/** A `command` or `module` evaluator. */
export function openCustomCode(evaluator: EvaluatorPlan, plan: Plan, services: Services): Step<Grade> {
  const command = commandOf(services.workspace, evaluator) as string[];
  const persistent = evaluator.type === "module" || evaluator.persistent === true;
  const pool = new Pool(() => openProgram(command, persistent, programOptions(plan, services)));
  return {
    retries: plan.max_retries ?? 0,
    make: async (row) =>
      gradeFromPrinted(await pool.use((program) => program.ask(stringifyJson(row))), evaluator.choices),
    close: () => pool.close(),
  };
}
