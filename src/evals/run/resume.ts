import type { Context } from "../../base/call/context.ts";
import { Failure } from "../../base/errors/failure.ts";
import type { Problem } from "../../base/errors/problem.ts";
import { digestOf } from "../dataset/read.ts";
import { claimRunOutput } from "../outputs/write.ts";
import { withSettings } from "../plan/plan.ts";
import type { Settings } from "../plan/types.ts";
import { type Summary, summarize } from "../results/summary.ts";
import { waitForRun } from "../results/wait.ts";
import { lockRun } from "../store/lock.ts";
import { resetErrors } from "../store/outcomes.ts";
import { findRun, loadRun, type Run, updateRun } from "../store/runs.ts";
import { ROW_ERROR } from "../worker/control.ts";
import { deadlineAfter, execute, prepare } from "./execute.ts";

const CANCEL_WAIT_SECONDS = 10;
/** Each resume looks at these again. */
const PASSING_WARNINGS = ["dataset_changed", "output_failed"];

export interface ResumeArguments extends Partial<Settings> {
  overwrite?: boolean;
  wait_seconds?: number;
}

const busy = ({ id }: Run): Failure =>
  new Failure("run_busy", `${id} is already running.`, "Wait for it with eval_results and wait_seconds.");

async function datasetWarnings({ workspace }: Context, { dataset, digest }: Run): Promise<Problem[]> {
  if (dataset === null) return [];
  const read = async (): Promise<string> => digestOf(workspace.readPath(dataset));
  const now = await read().catch(() => undefined);
  if (now === digest) return [];
  const what = now ? "has changed since the run started" : "has changed: it can no longer be read";
  const message = `${dataset} ${what}. The run keeps the rows that it read then; start a new run for the new ones.`;
  return [{ severity: "warning", code: "dataset_changed", message, file: dataset }];
}

export async function resumeRun(context: Context, reference: string, args: ResumeArguments) {
  const { workspace } = context;
  const { overwrite, wait_seconds, ...settings } = args;
  const deadline = deadlineAfter(wait_seconds);
  const stored = findRun(workspace, reference);
  if (stored.state === "running") throw busy(stored);
  const output = await claimRunOutput(workspace, { output: args.output ?? stored.plan.output, overwrite });
  const plan = withSettings(stored.plan, { ...settings, output: output?.path });
  const lasting = stored.warnings.filter(({ code }) => !PASSING_WARNINGS.includes(code));
  const warnings = [...lasting, ...(await datasetWarnings(context, stored))];
  const prepared = await prepare(context, plan);

  const unlock = lockRun(workspace, stored.number);
  if (!unlock) throw busy(stored);
  let run: Run;
  try {
    const reopen = stored.database.transaction(() => {
      // After a kill or a cancel only unfinished work is done. Otherwise the errors are what there is to finish.
      if (stored.state === "finished" || stored.stop?.code === ROW_ERROR) resetErrors(stored);
      updateRun(stored, { state: "running", stop: null, cancel_asked: 0, tallies: null, plan, warnings });
    });
    reopen.immediate();
    run = loadRun(workspace, stored.number);
  } catch (error) {
    unlock();
    throw error;
  }
  return execute(context, { ...prepared, run, unlock, output }, deadline);
}

export async function cancelRun(context: Context, reference: string): Promise<Summary> {
  const run = findRun(context.workspace, reference);
  if (run.state === "running") updateRun(run, { cancel_asked: 1 });
  return summarize(await waitForRun(context, run, CANCEL_WAIT_SECONDS), context.yieldToEventLoop);
}
