import { findColumn } from "../../base/data/columns.ts";
import { isObject, type JsonObject, tryParseJson } from "../../base/data/json.ts";

/** Gives undefined where a row has no such field. Null is a value. */
export type FieldReader = (row: JsonObject) => unknown;

const EVERY = Symbol("every item");
type Step = string | number | typeof EVERY;

const STEP = /\[(?:(-?\d+)|(\*)|"([^"]*)"|'([^']*)')\]|([^.[]+)/g;

function stepsOf(path: string): Step[] {
  return Array.from(path.replace(/^\$(?=[.[])/, "").matchAll(STEP), ([, index, star, double, single, key]) => {
    if (star) return EVERY;
    return index === undefined ? ((double ?? single ?? key) as string) : Number(index);
  });
}

/** The first key of a path. */
export const columnOf = (path: string): string => String(stepsOf(path)[0]);

/** A table's cell or a command's output holds its JSON as text. */
export const parsedIfJson = (value: unknown): unknown =>
  typeof value === "string" && /^\s*[[{]/.test(value) ? (tryParseJson(value) ?? value) : value;

function follow(start: unknown, steps: readonly Step[], at: number): unknown {
  const step = steps[at];
  if (step === undefined) return start;
  const value = parsedIfJson(start);
  if (Array.isArray(value)) {
    if (step === EVERY) return value.map((item) => follow(item, steps, at + 1)).filter((item) => item !== undefined);
    return Number.isInteger(Number(step)) ? follow(value.at(Number(step)), steps, at + 1) : undefined;
  }
  if (!isObject(value) || step === EVERY) return undefined;
  // A key may hold dots itself, as flattened span attributes do.
  for (let key = String(step), next = at + 1; ; key += `.${String(steps[next++])}`) {
    const found = Object.hasOwn(value, key) ? follow(value[key], steps, next) : undefined;
    if (found !== undefined || typeof steps[next] !== "string") return found;
  }
}

/** Reads a column of exactly this name, else a path such as `a.b[0]`, else the column in another letter case. */
export function fieldReader(path: string): FieldReader {
  const steps = stepsOf(path);
  // Rows mostly share their columns, and the search for a like name is slow.
  let [columns, alike]: [string[], string | undefined] = [[], undefined];
  return (row) => {
    if (Object.hasOwn(row, path)) return row[path];
    const found = steps.length > 0 ? follow(row, steps, 0) : undefined;
    if (found !== undefined) return found;
    const keys = Object.keys(row);
    if (keys.length !== columns.length || keys.some((key, at) => key !== columns[at]))
      [columns, alike] = [keys, findColumn(path, keys)];
    return alike === undefined ? undefined : row[alike];
  };
}

/** The paths that a row offers, for suggesting one. */
export function* pathsIn(value: unknown, prefix = "", depth = 3): Generator<string> {
  if (depth === 0) return;
  if (Array.isArray(value) && isObject(value[0])) yield* pathsIn(value[0], `${prefix}[0]`, depth);
  if (!isObject(value)) return;
  for (const [key, item] of Object.entries(value).slice(0, 200)) {
    const path = prefix ? `${prefix}.${key}` : key;
    yield path;
    yield* pathsIn(item, path, depth - 1);
  }
}
