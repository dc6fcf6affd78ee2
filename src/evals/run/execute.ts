import { setTimeout as sleep } from "node:timers/promises";
import type { Context } from "../../base/call/context.ts";
import { problemsWriting, type RunOutput, writeRun } from "../outputs/write.ts";
import type { Plan } from "../plan/types.ts";
import { summarize } from "../results/summary.ts";
import { loadRun, type Run, type RunRecord, updateRun } from "../store/runs.ts";
import { countScores } from "../store/score-counts.ts";
import { CANCELLED, RunControl } from "../worker/control.ts";
import { openLocally } from "../worker/local.ts";
import type { RowWorker } from "../worker/row-worker.ts";
import { Scheduler } from "./scheduler.ts";

const DEFAULT_WAIT_SECONDS = 45;

/** A run that has passed every check and started nothing. */
export interface Prepared {
  control: RunControl;
  /** Absent when the rows go to a queue. */
  worker?: RowWorker;
}

export interface Execution extends Prepared {
  run: Run;
  unlock(): void;
  output?: RunOutput;
}

/** Refuses what cannot run, then asks for consent. It changes nothing, since a question starts the call again. */
export async function prepare(context: Context, plan: Plan): Promise<Prepared> {
  const control = new RunControl(context.env);
  if (!plan.queue) return { control, worker: await openLocally(context, plan, control) };
  await (await import("../queue/preflight.ts")).checkQueuedPlan(context, plan);
  return { control };
}

/** The lock is held until the output is written, so whoever sees the run end finds the file. */
async function runToEnd(context: Context, { run, control, worker, output, unlock }: Execution): Promise<Run> {
  const forgetSignal = control.cancelWith(context.signal);
  const ending = (): Pick<RunRecord, "state" | "stop"> =>
    control.reason ? { state: "stopped", stop: control.reason } : { state: "finished", stop: null };
  try {
    await new Scheduler(run, control, context).schedule(worker);
    const changes: Partial<RunRecord> = { ...ending(), notice: null };
    if (control.reason?.code !== CANCELLED.code) {
      changes.tallies = await countScores(run, context.yieldToEventLoop);
      const ended = { ...loadRun(context.workspace, run.number), ...changes };
      const problems = output && (await problemsWriting(output.path, () => writeRun(context, ended, output)));
      if (problems) changes.warnings = [...run.warnings, ...problems];
    }
    updateRun(run, changes);
  } catch (error) {
    control.fail(error);
  } finally {
    forgetSignal();
    unlock();
  }
  // On a full disk the store cannot even say why the run stopped.
  return { ...loadRun(context.workspace, run.number), ...ending() };
}

/** Taken when the call starts, since a client's patience also covers reading the dataset. */
export const deadlineAfter = (seconds = DEFAULT_WAIT_SECONDS): number => performance.now() + seconds * 1000;

/** Runs in the background, and answers when the run ends or the wait does. A cancel before that stops the run. */
export async function execute(context: Context, execution: Execution, deadline: number) {
  const forgetSignal = execution.control.cancelWith(context.signal);
  const finished = context.background((background) => runToEnd(background, execution));
  const timer = new AbortController();
  const waitMs = Math.max(deadline - performance.now(), 0);
  const waits = context.waitsForBackground ? [] : [sleep(waitMs, undefined, { signal: timer.signal })];
  try {
    const ended = await Promise.race([finished, ...waits]);
    const run = ended ?? loadRun(context.workspace, execution.run.number);
    // After Ctrl-C the person still gets the counts, and the run's id to resume with.
    const summary = await summarize(run, context.signal.aborted ? async () => {} : context.yieldToEventLoop);
    const written = ended?.tallies && !summary.problems.some(({ code }) => code === "output_failed");
    return { ...summary, output: written ? execution.output?.path : undefined };
  } finally {
    forgetSignal();
    timer.abort();
  }
}
