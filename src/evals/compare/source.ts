import { existsSync } from "node:fs";
import type { Context } from "../../base/call/context.ts";
import type { JsonObject } from "../../base/data/json.ts";
import { textOf } from "../../base/data/values.ts";
import { openDataset } from "../dataset/read.ts";
import { recordOf } from "../results/records.ts";
import { select, streamTrials } from "../results/selection.ts";
import { lookUpRun, noSuchRun } from "../store/runs.ts";

export type Id = string | number;

/** One side of a comparison, as exported records: a stored run gives the same ones as its file would. */
export interface Source {
  name: string;
  batches(): AsyncGenerator<{ id: Id; record: JsonObject }[]>;
}

function fileSource({ workspace, yieldToEventLoop }: Context, path: string): Source {
  const dataset = openDataset(workspace, { dataset: path });
  return {
    name: dataset.name,
    async *batches() {
      let count = 0;
      for await (const rows of dataset.batches()) {
        yield rows.map(({ value: record }, at) => ({
          id: typeof record.id === "number" ? record.id : textOf(record.id) || count + at + 1,
          record,
        }));
        count += rows.length;
        await yieldToEventLoop();
      }
    },
  };
}

export function openSource(context: Context, reference: string): Source {
  const { workspace, yieldToEventLoop } = context;
  const run = lookUpRun(workspace, reference);
  if (!run) {
    const isFile = /\.(jsonl?|csv|parquet|gz)$/i.test(reference) || existsSync(workspace.readPath(reference));
    if (isFile) return fileSource(context, reference);
    throw noSuchRun(workspace, reference, "run or file");
  }
  const all = select(run);
  return {
    name: run.name === null ? run.id : `${run.id} (${run.name})`,
    async *batches() {
      for await (const trials of streamTrials(run, all, yieldToEventLoop))
        yield trials.map((trial) => ({ id: trial.id, record: recordOf(run, trial, all.positions) }));
    },
  };
}
