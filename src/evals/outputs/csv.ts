import type { Context } from "../../base/call/context.ts";
import { csvLine } from "../../base/data/csv-line.ts";
import { textOf } from "../../base/data/values.ts";
import { leadingColumns, recordOf, resultColumns } from "../results/records.ts";
import { type Selection, streamTrials } from "../results/selection.ts";
import { readTrial, type Trial } from "../store/rows.ts";
import type { Run } from "../store/runs.ts";

/** Rows need not share their keys, so the header takes a pass of its own. */
async function columnsOf(context: Context, run: Run, selection: Selection): Promise<string[]> {
  const first = readTrial(run, 1, 1) as Trial;
  const own = new Set([...Object.keys(leadingColumns(run, first)), ...Object.keys(first.data)]);
  for await (const trials of streamTrials(run, selection, context.yieldToEventLoop))
    for (const trial of trials)
      for (const key of Object.keys({ ...leadingColumns(run, trial), ...trial.data })) own.add(key);
  if (run.plan.task) own.add("output");
  return [...new Set([...own, ...Object.keys(resultColumns(run, first, selection.positions))])];
}

/** As a Phoenix data frame is saved: a cell that holds an object holds its JSON. */
export async function* csvLines(context: Context, run: Run, selection: Selection): AsyncGenerator<string> {
  const columns = await columnsOf(context, run, selection);
  yield csvLine(columns);
  for await (const trials of streamTrials(run, selection, context.yieldToEventLoop)) {
    const records = trials.map((trial) => recordOf(run, trial, selection.positions));
    yield records.map((record) => csvLine(columns.map((column) => textOf(record[column])))).join("");
  }
}
