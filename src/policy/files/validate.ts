import { basename } from "node:path";
import type * as z from "zod";
import { isObject, stringifyJson } from "../../base/data/json.ts";
import { parseYaml } from "../../base/data/yaml.ts";
import { Failure } from "../../base/errors/failure.ts";
import type { Problem } from "../../base/errors/problem.ts";
import { didYouMean } from "../../base/text/nearest.ts";
import { clip } from "../../base/text/wording.ts";
import type { Definition } from "../types.ts";
import { BrokenPolicy } from "./broken.ts";
import { policy, rule, signal, testCase } from "./schema.ts";

const SHAPES: Record<string, object> = { rules: rule.shape, signals: signal.shape, tests: testCase.shape };

const showPath = (path: readonly PropertyKey[]): string =>
  path.map((key, at) => (typeof key === "number" ? `[${key}]` : `${at ? "." : ""}${String(key)}`)).join("");

function describe(issue: z.core.$ZodIssue): { path: PropertyKey[]; code: string; message: string }[] {
  const { path, input } = issue;
  if (issue.code === "unrecognized_keys") {
    const known = Object.keys(SHAPES[String(path[0])] ?? policy.shape);
    return issue.keys.map((key) => ({
      path: [...path, key],
      code: "unknown_key",
      message: `unknown key "${key}". ${didYouMean(key, known, 1)}`,
    }));
  }
  const expected = issue.message.replace(/^(Invalid (input|option)|Too \w+): /, "").replace(/, received \w+$/, "");
  const got = input === undefined ? "nothing" : clip(stringifyJson(input), 60);
  const detail = issue.code === "custom" ? issue.message : `${expected}, got ${got}.`;
  return [{ path, code: "bad_value", message: `${showPath(path)}: ${detail}` }];
}

/** Checks a policy's data. `file` names it in messages, and gives it a name if it has none. */
export function validateData(data: unknown, file: string, lineOf?: (path: PropertyKey[]) => number): Definition {
  if (!isObject(data)) {
    const got = data === null || data === undefined ? "an empty file" : Array.isArray(data) ? "a list" : "plain text";
    const message = `expected keys such as name, level and rules, got ${got}.`;
    throw new BrokenPolicy([{ severity: "error", code: "bad_value", message, file, line: 1 }]);
  }
  const parsed = policy.safeParse(data, { reportInput: true });
  if (!parsed.success) {
    const problems = parsed.error.issues
      .flatMap(describe)
      .map(({ path, ...fault }): Problem => ({ severity: "error", ...fault, file, line: lineOf?.(path) }));
    // A mistyped key is often the cause of the other faults.
    throw new BrokenPolicy(
      problems.sort((a, b) => Number(b.code === "unknown_key") - Number(a.code === "unknown_key")),
    );
  }
  const { name = basename(file).replace(/\.\w+$/, ""), description: _, rules, ...rest } = parsed.data;
  return { name, ...rest, rules: rules.map((given, at) => ({ name: `rules[${at}]`, ...given })) };
}

export function validateText(text: string, file: string): Definition {
  try {
    const { value, lineOf } = parseYaml(text, file);
    return validateData(value, file, lineOf);
  } catch (error) {
    if (!(error instanceof Failure) || error.code !== "bad_yaml") throw error;
    const [, line, message = ""] = /^(?::(\d+):\d+)?: (.*)/s.exec(error.message.slice(file.length)) ?? [];
    throw new BrokenPolicy([{ severity: "error", code: error.code, message, file, line: Number(line ?? 1) }]);
  }
}
