import { isObject, locateJsonFault, parseJson, stringifyJson } from "../../base/data/json.ts";
import { textOf } from "../../base/data/values.ts";
import { clip } from "../../base/text/wording.ts";
import { quoted } from "../dataset/quoted.ts";
import { type Grade, RowFault } from "../steps/outcome.ts";
import { type Check, fail, PASS } from "./check.ts";

const LISTED_DIFFERENCES = 3;

const show = (value: unknown): string => (value === undefined ? "nothing" : clip(stringifyJson(value), 60));

/** The first few places where two values differ. The order of keys does not count; that of items does. */
export function jsonDifferences(got: unknown, wanted: unknown, path = "$", found: string[] = []): string[] {
  if (got === wanted || found.length >= LISTED_DIFFERENCES) return found;
  if (Array.isArray(got) && Array.isArray(wanted)) {
    for (let at = 0; at < Math.max(got.length, wanted.length); at++)
      jsonDifferences(got[at], wanted[at], `${path}[${at}]`, found);
  } else if (isObject(got) && isObject(wanted)) {
    for (const key of new Set([...Object.keys(wanted), ...Object.keys(got)]))
      jsonDifferences(got[key], wanted[key], `${path}.${key}`, found);
  } else found.push(`${path}: expected ${show(wanted)}, got ${show(got)}`);
  return found;
}

/** Grades the JSON in an output, which fails if it is not strict JSON. */
export function withJson(output: unknown, grade: (value: unknown, text: string) => Grade): Grade {
  const text = textOf(output);
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch {
    const fault = text.length < 5000 ? locateJsonFault(text) : undefined;
    return fail(`The output is not JSON${fault ? `: ${fault.reason} at ${fault.line}:${fault.column}` : ""}.`);
  }
  return grade(value, text);
}

export function expectedJson(expected: unknown): unknown {
  try {
    return typeof expected === "string" ? parseJson(expected, "expected") : expected;
  } catch {
    throw new RowFault(`The expected value ${quoted(expected)} is not JSON.`);
  }
}

export const jsonValid =
  (): Check =>
  ({ output }) =>
    withJson(output, () => PASS);

export const jsonMatch =
  (): Check =>
  ({ output, expected }) => {
    const wanted = expectedJson(expected);
    if (output === null && wanted === null) return PASS;
    return withJson(output, (_rounded, text) => {
      const differences = jsonDifferences(parseJson(text, "output"), wanted);
      return differences.length === 0 ? PASS : fail(`${differences.join("; ")}.`);
    });
  };
