import { isObject, type JsonObject } from "../../base/data/json.ts";
import { readJsonRecords } from "../../base/data/json-records.ts";
import type { Problem } from "../../base/errors/problem.ts";
import type { NamedValue } from "../dataset/pixie.ts";
import { quoted } from "../dataset/quoted.ts";

const PURPOSES = ["input", "output", "state"];
const MODEL_LINES = ["llm_span", "llm_span_trace"];

interface Wrap extends NamedValue {
  purpose: string;
}

/** A trace in pixie's JSONL. `problems` are its lines that could not be used. */
export interface Trace {
  input?: JsonObject;
  wraps: Wrap[];
  modelCalls: JsonObject[];
  problems: Problem[];
  /** Every good line, as it was written. */
  lines: JsonObject[];
}

/** Adds a line to the trace, or says what is wrong with it. */
export function addLine(trace: Trace, line: unknown): string | undefined {
  if (!isObject(line)) return `expected an object, got ${quoted(line)}`;
  const { type, name, purpose, data = null, value } = line;
  if (type === "kwargs") {
    if (!isObject(value)) return `expected the arguments as an object, got ${quoted(value)}`;
    if (trace.input) return "a trace holds one run of the app, and this is a second kwargs line";
    trace.input = value;
  } else if (type === "wrap") {
    if (typeof name !== "string" || name === "") return "a wrap needs a name";
    if (!PURPOSES.includes(purpose as string))
      return `expected the purpose input, output or state, got ${quoted(purpose)}`;
    trace.wraps.push({ name, purpose: purpose as string, value: data });
  } else if (MODEL_LINES.includes(type as string)) trace.modelCalls.push(line);
  else return `expected the type kwargs, wrap or llm_span, got ${quoted(type)}`;
  trace.lines.push(line);
  return undefined;
}

export const emptyTrace = (): Trace => ({ wraps: [], modelCalls: [], problems: [], lines: [] });

export async function readTrace(path: string, name: string, trace = emptyTrace()): Promise<Trace> {
  for await (const records of readJsonRecords(path, name)) {
    for (const { line, value, error } of records) {
      const fault = error === undefined ? addLine(trace, value) : undefined;
      const message = error ?? (fault && `${name}:${line}: ${fault}.`);
      if (message) trace.problems.push({ severity: "error", code: "bad_line", message, file: name, line });
    }
  }
  return trace;
}
