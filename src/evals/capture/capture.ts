import type { Context } from "../../base/call/context.ts";
import { redactKeys } from "../../base/call/keys.ts";
import { isObject, type JsonObject, parseJson, stringifyJson } from "../../base/data/json.ts";
import { textOf } from "../../base/data/values.ts";
import { invalidArgument } from "../../base/errors/failure.ts";
import { hasErrors, type Problem, warning, worstFirst } from "../../base/errors/problem.ts";
import { readText } from "../../base/text/read.ts";
import { clip } from "../../base/text/wording.ts";
import { claimOutput } from "../../base/workspace/output.ts";
import { quoted } from "../dataset/quoted.ts";
import { auditDataset, auditTrace, caseOf, inputBytes } from "./audit.ts";
import { type EntryFile, openEntryFile } from "./entry-file.ts";
import { readTrace, type Trace } from "./trace.ts";

const DEFAULT_TIMEOUT_SECONDS = 300;

export interface CaptureArguments {
  command?: string[];
  input?: string;
  output?: string;
  overwrite?: boolean;
  trace?: string;
  dataset?: string;
  description?: string;
  expected?: unknown;
  min_input_bytes?: number;
  timeout_seconds?: number;
}

function readArguments({ workspace }: Context, file: string): JsonObject {
  const value = parseJson(readText(workspace.readPath(file), file), file);
  if (isObject(value)) return value;
  throw invalidArgument(`${file}: expected an object with the app's arguments, got ${quoted(value)}.`);
}

async function obtainTrace(
  context: Context,
  { command, input, trace, timeout_seconds }: CaptureArguments,
): Promise<Trace> {
  if (trace !== undefined && command === undefined && input === undefined)
    return readTrace(context.workspace.readPath(trace), trace);
  if (trace !== undefined || command === undefined || input === undefined)
    throw invalidArgument("Give either command and input, or trace.");
  const given = readArguments(context, input);
  await context.authorizeCommands([command]);
  return (await import("./run-app.ts")).runApp(context, command, given, timeout_seconds ?? DEFAULT_TIMEOUT_SECONDS);
}

function entryOf({ input = {}, wraps }: Trace, { description, expected }: CaptureArguments) {
  return {
    description: description ?? (clip(Object.values(input).map(textOf).join(", "), 80) || "No arguments"),
    input_data: input,
    eval_input: wraps.filter(({ purpose }) => purpose === "input").map(({ name, value }) => ({ name, value })),
    eval_output: wraps
      .filter(({ purpose }) => purpose !== "input")
      .map(({ name, value, purpose }) => ({ name, value, ...(purpose === "state" && { purpose }) })),
    expectation: expected ?? undefined,
  };
}

type Entry = ReturnType<typeof entryOf>;

/** Leaves out an entry whose trace has an error, or that the dataset has already. */
function addEntry(file: EntryFile, entry: Entry, problems: Problem[]) {
  return file.update(({ entries, evaluators, append }) => {
    if (hasErrors(problems)) return { path: file.name, entries: entries.length, added: false };
    const wanted = caseOf(entry);
    const duplicate = entries.findIndex((other) => caseOf(other) === wanted);
    if (duplicate < 0) append(entry);
    else problems.push(warning("duplicate_entry", `Entry ${duplicate + 1} has the same arguments and world data.`));
    const all = duplicate < 0 ? [...entries, entry] : entries;
    problems.push(...auditDataset(all, duplicate < 0 ? entries.length : duplicate, evaluators));
    return { path: file.name, entries: all.length, added: duplicate < 0 };
  });
}

function nextStep(ok: boolean, hasDataset: boolean): string {
  if (!ok) return "Fix the errors.";
  if (!hasDataset) return "Call eval_capture with this trace and a dataset to keep the entry.";
  return "Capture inputs that differ, then call eval_run on the dataset with the app as its task.";
}

export async function capture(context: Context, args: CaptureArguments) {
  const { workspace, env } = context;
  const output =
    args.output === undefined ? undefined : await claimOutput(workspace, { ...args, output: args.output }, [".jsonl"]);
  const file = args.dataset === undefined ? undefined : openEntryFile(workspace, args.dataset);
  if (output && output.path === file?.name) throw invalidArgument("output and dataset must be different files.");
  const trace = await obtainTrace(context, args);
  const entry = parseJson(redactKeys(stringifyJson(entryOf(trace, args)), env), "entry") as Entry;
  const problems = [...auditTrace(trace, args.min_input_bytes)];
  // A broken run must not replace a good trace.
  const written = hasErrors(trace.problems) ? undefined : output;
  await written?.write(trace.lines.map((line) => `${redactKeys(stringifyJson(line), env)}\n`));
  const dataset = file && (await addEntry(file, entry, problems));
  const ok = !hasErrors(problems);
  return {
    ok,
    entry,
    model_calls: trace.modelCalls.length,
    input_bytes: inputBytes(trace),
    problems: worstFirst(problems),
    output: written?.path,
    dataset,
    next: nextStep(ok, dataset !== undefined),
  };
}
