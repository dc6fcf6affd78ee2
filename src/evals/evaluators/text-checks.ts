import { distance } from "fastest-levenshtein";
import { textOf } from "../../base/data/values.ts";
import { compilePattern } from "../../base/patterns/compile.ts";
import { parsedIfJson } from "../dataset/paths.ts";
import { quoted } from "../dataset/quoted.ts";
import type { EvaluatorPlan } from "../plan/types.ts";
import { RowFault } from "../steps/outcome.ts";
import { type Check, fail, PASS } from "./check.ts";
import { jsonDifferences } from "./json-checks.ts";

const NUMBER = /^[+-]?(?:(?:\d+|\d{1,3}(?:,\d{2,3})*,\d{3})(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;
const INTEGER = /^[+-]?\d+$/;
const ASTRAL = /[\uD800-\uDBFF][\uDC00-\uDFFF]/g;
const LONGEST_EDITED_TEXT = 50_000;

const folding = ({ ignore_case }: EvaluatorPlan): ((value: unknown) => string) =>
  ignore_case ? (value) => textOf(value).toLowerCase() : textOf;

export function exactMatch(plan: EvaluatorPlan): Check {
  const text = folding(plan);
  return ({ output, expected }) => {
    if (text(output) === text(expected)) return PASS;
    const structured = typeof output === "object" || typeof expected === "object";
    if (structured && jsonDifferences(parsedIfJson(output), parsedIfJson(expected)).length === 0) return PASS;
    if (text(output).trim() === text(expected).trim()) return fail("They differ only in the white space around them.");
    return fail(plan.extract ? `Expected ${quoted(expected)}, got ${quoted(output)}.` : undefined);
  };
}

export function contains(plan: EvaluatorPlan): Check {
  const text = folding(plan);
  return ({ output, expected }) => {
    const parts = (Array.isArray(expected) ? expected : [expected]).map(text);
    if (parts.every((part) => part === ""))
      throw new RowFault("The expected text is empty, so any output contains it.");
    const whole = text(output);
    const missing = parts.find((part) => !whole.includes(part));
    if (missing === undefined) return PASS;
    return fail(parts.length > 1 ? `The output lacks ${quoted(missing)}.` : undefined);
  };
}

export function regex({ value, ignore_case }: EvaluatorPlan): Check {
  const compile = (source: unknown): RegExp => compilePattern(textOf(source), ignore_case ? "i" : "");
  const constant = value === undefined ? undefined : compile(value);
  function patternOf(expected: unknown): RegExp {
    if (textOf(expected) === "") throw new RowFault("The pattern is empty, so any output matches it.");
    return constant ?? compile(expected);
  }
  return ({ output, expected }) => (patternOf(expected).test(textOf(output)) ? PASS : fail());
}

/** The number as plain digits, or undefined. */
function numeral(value: unknown): string | undefined {
  const text = textOf(value).trim().replace("\u2212", "-");
  return text.length < 400 && NUMBER.test(text) ? text.replaceAll(",", "") : undefined;
}

export function numeric({ tolerance = 0 }: EvaluatorPlan): Check {
  return ({ output, expected }) => {
    const [got, wanted] = [numeral(output), numeral(expected)];
    if (wanted === undefined) throw new RowFault(`The expected value ${quoted(expected)} is not a number.`);
    if (got === undefined) return fail(`Expected ${wanted}, got ${quoted(output)}, which is not a number.`);
    if (got === wanted) return PASS;
    // Long integers would round to the same double, and a sum such as 0.1 + 0.2 is off in its last digit.
    const exact = INTEGER.test(got) && INTEGER.test(wanted);
    const gap = exact ? Number(BigInt(got) - BigInt(wanted)) : Number(got) - Number(wanted);
    const rounding = exact ? 0 : 4 * Number.EPSILON * Math.max(Math.abs(Number(wanted)), tolerance);
    return Math.abs(gap) <= tolerance + rounding ? PASS : fail(`Expected ${wanted}, got ${got}.`);
  };
}

/** The library counts UTF-16 units, so each character that takes two is given a spare single one. */
function oneUnitEach(texts: string[]): string[] {
  const units = new Map<string, string>();
  const unitFor = (char: string): string => {
    if (!units.has(char)) units.set(char, String.fromCharCode(0xd800 + (units.size % 0x800)));
    return units.get(char) as string;
  };
  return texts.map((text) => text.replace(ASTRAL, unitFor));
}

export function levenshtein(plan: EvaluatorPlan): Check {
  const text = folding(plan);
  return ({ output, expected }) => {
    const [got = "", wanted = ""] = oneUnitEach([text(output), text(expected)]);
    if (got === wanted) return { score: 1 };
    if (got.length * wanted.length > LONGEST_EDITED_TEXT ** 2)
      throw new RowFault(`Texts of ${got.length} and ${wanted.length} characters are too long for an edit distance.`);
    return { score: 1 - distance(got, wanted) / Math.max(got.length, wanted.length) };
  };
}

export function precisionRecall(plan: EvaluatorPlan): Check {
  const text = folding(plan);
  function setOf(value: unknown): Set<string> {
    const list = parsedIfJson(value);
    const items: unknown[] = Array.isArray(list) ? list : textOf(value).split(/[,;\n]/);
    return new Set(items.map((item) => text(item).trim()).filter(Boolean));
  }
  return ({ output, expected }) => {
    const [got, wanted] = [setOf(output), setOf(expected)];
    if (got.size + wanted.size === 0) return { score: 1, metadata: { precision: 1, recall: 1 } };
    const shared = [...got].filter((item) => wanted.has(item)).length;
    const metadata = { precision: shared / (got.size || 1), recall: shared / (wanted.size || 1) };
    return { score: (2 * shared) / (got.size + wanted.size), metadata };
  };
}
