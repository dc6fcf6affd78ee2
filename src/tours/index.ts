import type { Context } from "../base/call/context.ts";
import { hasErrors } from "../base/errors/problem.ts";
import { checkTours } from "./check/check.ts";

/** Whether the workspace's tours still point at the code that they describe. Changes nothing. */
export async function tourFreshness(context: Context) {
  const { ok, tours, summary, drift_checked } = await checkTours(context, {});
  return {
    fresh: ok && tours.length > 0,
    tours: tours.map(({ path }) => path),
    stale: tours.filter(({ problems }) => hasErrors(problems)).map(({ path }) => path),
    steps: summary.steps,
    staleSteps: summary.steps - summary.ok,
    /** False in a shallow clone and without git, where only the anchors' validity is known. */
    driftChecked: drift_checked,
  };
}
