import { invalidArgument } from "../../base/errors/failure.ts";
import { placeholdersOf } from "./template.ts";
import type { EvaluatorPlan, Plan, Settings, Task } from "./types.ts";

const DEFAULTS: Settings = { concurrency: 3, exit_on_error: true, timeout_seconds: 60, cache: true };

function checkTask({ command, persistent, model, prompt }: Task): void {
  const isCommand = command !== undefined && model === undefined && prompt === undefined;
  const isModel = model !== undefined && prompt !== undefined && command === undefined && !persistent;
  if (!isCommand && !isModel) throw invalidArgument("A task is either {command} or {model, prompt}.");
  if (prompt !== undefined) placeholdersOf(prompt, "the task");
}

/** The plan with these settings in place of its own. */
export function withSettings(plan: Plan, settings: Partial<Settings>): Plan {
  const given = Object.entries(settings).filter(([, value]) => value !== undefined);
  const changed: Plan = { ...plan, ...Object.fromEntries(given) };
  if (changed.min_pass_rate !== undefined && changed.evaluators.every(({ direction }) => direction === "neutral"))
    throw invalidArgument(
      "min_pass_rate has nothing to check, since every evaluator's direction is neutral.",
      "Set direction to maximize or minimize.",
    );
  return changed;
}

export function newPlan(
  evaluators: EvaluatorPlan[],
  { task, repeats = 1, ...settings }: Partial<Settings> & { task?: Task; repeats?: number },
): Plan {
  if (task) checkTask(task);
  return withSettings({ ...DEFAULTS, evaluators, task, repeats }, settings);
}
