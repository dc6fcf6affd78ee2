import { isObject, type JsonObject } from "../../base/data/json.ts";
import { textOf } from "../../base/data/values.ts";
import { splitLines } from "../../base/text/lines.ts";
import { quoted } from "../dataset/quoted.ts";
import { printedValue } from "../programs/printed.ts";
import { type Grade, RowFault } from "../steps/outcome.ts";
import { fail, PASS } from "./check.ts";

const LONGEST_LABEL_WORDS = 3;

function fromNumber(score: number): Grade {
  if (Number.isNaN(score)) return {};
  if (Number.isFinite(score)) return { score };
  throw new RowFault(`The score is ${score}.`);
}

function fromObject(returned: JsonObject): Grade {
  const { label, metadata, error } = returned;
  if (error) throw new RowFault(textOf(error));
  const score = returned.score ?? returned.pass;
  const explanation = returned.explanation ?? returned.reasoning ?? returned.reason;
  if (!["score", "pass", "label"].some((key) => key in returned))
    throw new RowFault(`Expected a score or a label, got ${quoted(returned)}.`);
  if (score !== undefined && score !== null && typeof score !== "number" && typeof score !== "boolean")
    throw new RowFault(`Expected the score to be a number, got ${quoted(score)}.`);
  return {
    ...fromValue(score),
    ...(label !== undefined && label !== null && { label: textOf(label) }),
    ...(Boolean(explanation) && { explanation: textOf(explanation) }),
    ...(isObject(metadata) && { metadata }),
  };
}

function fromValue(value: unknown): Grade {
  if (value === null || value === undefined) return {};
  if (typeof value === "boolean") return value ? PASS : fail();
  if (typeof value === "number" || typeof value === "bigint") return fromNumber(Number(value));
  if (isObject(value)) return fromObject(value);
  if (!Array.isArray(value)) {
    const text = textOf(value);
    return text.split(" ").length <= LONGEST_LABEL_WORDS ? { label: text } : { explanation: text };
  }
  const parts = value.map(fromValue);
  if (parts.filter(({ score }) => score !== undefined).length > 1)
    throw new RowFault(`Expected one score, got ${quoted(value)}. Use an evaluator for each.`);
  // In (1, "good", "all there") the last text is short, but the label is taken.
  const [label, ...more] = value.flatMap((item, at) => (typeof item === "string" && parts[at]?.label) || []);
  const said = parts.find(({ explanation }) => explanation)?.explanation ?? more[0];
  return Object.assign({}, ...parts, label && { label }, said && { explanation: said }) as Grade;
}

/**
 * Reads what an evaluator printed by Phoenix's conventions: a boolean, a number, a short label, a longer
 * explanation, a list of those or an object. Null abstains. Lines before the last may be logs.
 */
export function gradeFromPrinted(printed: string, choices?: Record<string, number>): Grade {
  const text = printed.trim();
  if (text === "") throw new RowFault("The evaluator printed nothing. Expected true, false, a number or an object.");
  const lastLine = (splitLines(text).at(-1) as string).trim();
  const value = [text, lastLine].map(printedValue).find((candidate) => candidate !== undefined);
  if (value === undefined && /^[[{(]/.test(lastLine))
    throw new RowFault(`Expected JSON, got ${quoted(lastLine)}.`, { reply: text });
  const grade = fromValue(value === undefined ? lastLine : value);
  if (!choices || grade.label === undefined || grade.score !== undefined) return grade;
  if (Object.hasOwn(choices, grade.label)) return { ...grade, score: choices[grade.label] };
  throw new RowFault(`The label ${quoted(grade.label)} is not one of ${Object.keys(choices).join(", ")}.`);
}
