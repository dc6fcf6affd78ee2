import { basename } from "node:path";
import * as z from "zod";
import { isObject, stringifyJson } from "../../base/data/json.ts";
import { parseYaml } from "../../base/data/yaml.ts";
import { errorMessage, Failure } from "../../base/errors/failure.ts";
import type { Problem } from "../../base/errors/problem.ts";
import { didYouMean } from "../../base/text/nearest.ts";
import { clip } from "../../base/text/wording.ts";
import { pythonPattern } from "../engine/python-pattern.ts";
import type { Definition } from "../types.ts";
import { BrokenPolicy } from "./broken.ts";

const word = z.string().trim().min(1);
const share = z.number().min(0).max(1);
const pattern = z
  .string()
  .min(1)
  .superRefine((source, context) => {
    try {
      pythonPattern(source);
    } catch (error) {
      context.addIssue({ code: "custom", message: errorMessage(error) });
    }
  });

const asList = (value: unknown): unknown => (Array.isArray(value) ? value : value === null ? [] : [value]);
/** One item stands for a list of one, and a key with nothing after it for an empty list. */
const list = <Item extends z.ZodType>(item: Item) => z.preprocess(asList, z.array(item)).default([]);
const condition = <Item extends z.ZodType>(item: Item) => z.preprocess(asList, z.array(item).min(1)).optional();

const CONDITIONS = ["tool", "command", "path", "host", "argument", "matches", "intent", "min_trust"] as const;
const NEEDS = { above: "argument", below: "argument", equals: "argument", access: "path", min_confidence: "intent" };

const rule = z
  .strictObject({
    name: word.optional(),
    effect: z.enum(["deny", "review"]).default("deny"),
    reason: z.string().trim().optional(),
    tool: condition(word),
    command: condition(word),
    path: condition(word),
    access: z.enum(["read", "write"]).optional(),
    host: condition(word),
    argument: word.optional(),
    above: z.number().optional(),
    below: z.number().optional(),
    equals: condition(z.union([z.string(), z.number(), z.boolean()])),
    matches: pattern.optional(),
    intent: condition(word),
    min_confidence: share.optional(),
    min_trust: share.optional(),
  })
  .superRefine((given, context) => {
    if (!CONDITIONS.some((key) => key in given))
      context.addIssue({ code: "custom", message: `a rule needs one of ${CONDITIONS.join(", ")}.` });
    for (const [key, needed] of Object.entries(NEEDS))
      if (key in given && !(needed in given))
        context.addIssue({ code: "custom", path: [key], message: `needs "${needed}" in the same rule.` });
  });

const signal = z.strictObject({ pattern, category: word, confidence: share.default(0.8) });

const testCase = z
  .strictObject({
    name: word.optional(),
    tool: word.optional(),
    arguments: z.record(z.string(), z.unknown()).optional(),
    text: z.string().optional(),
    trust: share.optional(),
    expect: z.enum(["allow", "deny", "review"]),
    rule: word.optional(),
  })
  .refine(({ tool, text }) => tool !== undefined || text !== undefined, 'a test needs "tool" or "text".');

const policy = z.strictObject({
  name: word.optional(),
  description: z.string().optional(),
  level: z.enum(["open", "standard", "strict", "locked"]).optional(),
  extends: list(word),
  allowed_tools: z.preprocess(asList, z.array(word)).optional(),
  blocked_tools: list(word),
  blocked_patterns: list(pattern),
  require_human_approval: list(word),
  max_calls_per_request: z.int().min(0).optional(),
  approval_minutes: z.number().positive().max(1440).optional(),
  rules: list(rule),
  signals: list(signal),
  tests: list(testCase),
});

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
