import type { Context } from "../../base/call/context.ts";
import { stringifyJson } from "../../base/data/json.ts";
import { toFailure } from "../../base/errors/failure.ts";
import type { Problem } from "../../base/errors/problem.ts";
import { claimOutput, type Output } from "../../base/workspace/output.ts";
import type { Workspace } from "../../base/workspace/workspace.ts";
import { recordOf } from "../results/records.ts";
import { type Selection, select, streamTrials } from "../results/selection.ts";
import type { Run } from "../store/runs.ts";

const ENDINGS = [".jsonl", ".csv", ".xml", ".html"] as const;

export type RunOutput = Output<(typeof ENDINGS)[number]>;
type RunWriter = (context: Context, run: Run, selection: Selection) => AsyncIterable<string>;

async function* jsonLines(context: Context, run: Run, selection: Selection): AsyncGenerator<string> {
  for await (const trials of streamTrials(run, selection, context.yieldToEventLoop))
    yield trials.map((trial) => `${stringifyJson(recordOf(run, trial, selection.positions))}\n`).join("");
}

const WRITERS: Record<RunOutput["ending"], () => Promise<RunWriter>> = {
  ".jsonl": async () => jsonLines,
  ".csv": async () => (await import("./csv.ts")).csvLines,
  ".xml": async () => (await import("./junit.ts")).junitReport,
  ".html": async () => (await import("./run-report.ts")).runReport,
};

export async function claimRunOutput(
  workspace: Workspace,
  { output, overwrite }: { output?: string; overwrite?: boolean },
): Promise<RunOutput | undefined> {
  return output === undefined ? undefined : claimOutput(workspace, { output, overwrite }, ENDINGS);
}

export async function writeRun(context: Context, run: Run, output: RunOutput, selection = select(run)): Promise<void> {
  const writer = await WRITERS[output.ending]();
  await output.write(writer(context, run, selection));
}

/** The run is stored by then, so a file that cannot be written is reported beside its results. */
export async function problemsWriting(file: string | undefined, write: () => Promise<void>): Promise<Problem[]> {
  try {
    await write();
    return [];
  } catch (error) {
    const { message, hint = "" } = toFailure(error, file);
    return [{ severity: "error", code: "output_failed", message: `${message} ${hint}`.trim(), file }];
  }
}
