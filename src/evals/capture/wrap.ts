import { appendFileSync, existsSync, readFileSync } from "node:fs";

export const TRACE_FILE_VARIABLE = "PLUMBLINE_TRACE_FILE";
export const REPLAY_FILE_VARIABLE = "PLUMBLINE_REPLAY_FILE";

export interface WrapOptions {
  /** `input` is data from the outside world, `output` is the app's answer, and `state` is a step between. */
  purpose: "input" | "output" | "state";
  name: string;
  description?: string;
}

/** JSON.stringify would refuse a bigint or a cycle, and write a Map or a Set as `{}`. */
function serialize(line: object): string {
  const ancestors: { given: unknown; written: unknown }[] = [];
  return JSON.stringify(line, function (this: unknown, _key, given: unknown) {
    if (typeof given === "bigint") return String(given);
    if (typeof given !== "object" || given === null) return given;
    while (ancestors.length > 0 && ancestors.at(-1)?.written !== this) ancestors.pop();
    if (ancestors.some((ancestor) => ancestor.given === given)) return "[circular]";
    let written = given;
    if (given instanceof Map) written = Object.fromEntries(given);
    if (given instanceof Set) written = [...given];
    ancestors.push({ given, written });
    return written;
  });
}

function record<T>(file: string, data: T, options: WrapOptions): T {
  if (data instanceof Promise) return data.then((value: unknown) => record(file, value, options)) as T;
  const { name, purpose, description = null } = options;
  appendFileSync(file, `${serialize({ type: "wrap", name, purpose, data: data ?? null, description })}\n`);
  return data;
}

function replayed({ name, purpose }: WrapOptions): { value: unknown } | undefined {
  const file = process.env[REPLAY_FILE_VARIABLE];
  if (purpose !== "input" || !file || !existsSync(file)) return undefined;
  const inputs = JSON.parse(readFileSync(file, "utf8")) as Record<string, unknown>;
  if (Object.hasOwn(inputs, name)) return { value: inputs[name] };
  throw new Error(`The entry's eval_input has no "${name}". It has: ${Object.keys(inputs).join(", ") || "nothing"}.`);
}

/** The recorded value, as a promise where the original is or makes one. */
function standIn(value: unknown, original: unknown): unknown {
  const isAsync =
    original instanceof Promise || (original as object | undefined)?.constructor?.name === "AsyncFunction";
  if (original instanceof Promise) original.catch(() => {});
  return isAsync ? Promise.resolve(value) : value;
}

/**
 * Marks a value, a promise or a function's result for evals, and gives it back. Outside Plumbline it does
 * nothing. When a dataset entry is replayed, an `input` gives the recorded value, and its function is not called.
 */
export function wrap<T>(data: T, options: WrapOptions): T {
  const file = process.env[TRACE_FILE_VARIABLE];
  if (!file) return data;
  if (typeof data !== "function") {
    const replay = replayed(options);
    return record(file, replay ? (standIn(replay.value, data) as T) : data, options);
  }
  return function (this: unknown, ...args: unknown[]): unknown {
    const replay = replayed(options);
    return record(file, replay ? standIn(replay.value, data) : data.apply(this, args), options);
  } as T;
}
