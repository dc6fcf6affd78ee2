import type { Context } from "../../base/call/context.ts";
import { LazyList } from "../../base/call/lazy-list.ts";
import type { JsonObject } from "../../base/data/json.ts";
import { invalidArgument } from "../../base/errors/failure.ts";
import { claimRunOutput, writeRun } from "../outputs/write.ts";
import { preview } from "../results/preview.ts";
import { recordOf } from "../results/records.ts";
import { type RowFilter, type Selection, select, selectedTrials, trialsWithId } from "../results/selection.ts";
import { statusOf, summarize } from "../results/summary.ts";
import { waitForRun } from "../results/wait.ts";
import { findRun, listRuns, loadRun, type Run } from "../store/runs.ts";

export interface ResultsArguments {
  run?: string;
  only?: RowFilter;
  evaluator?: string;
  id?: string;
  output?: string;
  overwrite?: boolean;
  wait_seconds?: number;
}

/** It has `pass_rates`, by evaluator, once it has ended. */
function describeRun(run: Run) {
  const { id, name, started_at, dataset, rows, plan, tallies } = run;
  const rates = plan.evaluators.flatMap(({ name, direction }, at) => {
    const tally = tallies?.[at];
    return tally?.scored && direction !== "neutral" ? [[name, tally.passed / tally.scored] as const] : [];
  });
  return {
    run: id,
    name: name ?? undefined,
    started_at,
    status: statusOf(run, tallies ?? []),
    dataset: dataset ?? undefined,
    rows,
    pass_rates: rates.length > 0 ? Object.fromEntries(rates) : undefined,
  };
}

function runList({ workspace }: Context) {
  const numbers = listRuns(workspace).map(({ number }) => number);
  const runs = new LazyList(numbers.length, function* (offset) {
    for (const number of numbers.slice(offset)) yield describeRun(loadRun(workspace, number));
  });
  return { ok: true, runs, next: runs.total ? "Pass run to read one." : "Start a run with eval_run." };
}

async function previews(context: Context, run: Run, selection: Selection): Promise<LazyList<JsonObject>> {
  const trials = await selectedTrials(run, selection, context.yieldToEventLoop);
  return new LazyList(trials.total, function* (offset) {
    for (const trial of trials.from(offset))
      yield { ...(preview(recordOf(run, trial, selection.positions)) as JsonObject), id: trial.id };
  });
}

export async function readResults(context: Context, args: ResultsArguments) {
  if (args.run === undefined) {
    const stray = (["only", "evaluator", "id", "output"] as const).find((key) => args[key] !== undefined);
    if (stray) throw invalidArgument(`${stray} needs run.`, 'The newest run is "latest".');
    return runList(context);
  }
  const found = findRun(context.workspace, args.run);
  const selection = select(found, args);
  const output = await claimRunOutput(context.workspace, args);
  const run = await waitForRun(context, found, args.wait_seconds ?? 0);
  const results =
    args.id === undefined
      ? await previews(context, run, selection)
      : trialsWithId(run, args.id).map((trial) => recordOf(run, trial, selection.positions));
  if (output) await writeRun(context, run, output, selection);
  const summary = await summarize(run, context.yieldToEventLoop);
  const isThatCall = summary.status === "completed" && (args.only ?? args.id ?? output) !== undefined;
  return { ...summary, output: output?.path, results, next: isThatCall ? undefined : summary.next };
}
