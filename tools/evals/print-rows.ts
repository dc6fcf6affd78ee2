import { isObject, type JsonObject } from "../../src/base/data/json.ts";
import { DETAILS_SUFFIX, type Details, SCORE_SUFFIX, type Score } from "../../src/evals/results/records.ts";
import { shortNumber } from "../../src/evals/results/row-result.ts";

const indented = (name: string, text: string): string => `  ${name}: ${text.trimEnd().replaceAll("\n", "\n    ")}`;

function fieldLines(name: string, value: unknown): string[] {
  if (isObject(value)) return Object.entries(value).flatMap(([key, item]) => fieldLines(`${name}.${key}`, item));
  return [indented(name, typeof value === "string" ? value : JSON.stringify(value))];
}

function verdictText(result: Score | null, { status, exceptions, raw_reply }: Details): string {
  if (status === "FAILED") return `ERROR ${exceptions.at(-1)}${raw_reply ? `\nreply: ${raw_reply}` : ""}`;
  if (!result) return "pending";
  const { score, label, explanation, metadata } = result;
  const state = metadata?.passed === undefined ? undefined : metadata.passed ? "pass" : "FAIL";
  const value = score === undefined ? "no score" : shortNumber(score);
  const said = label === "True" || label === "False" ? undefined : [label, `(${value})`].filter(Boolean).join(" ");
  return [state, said, explanation].filter(Boolean).join(" ");
}

/** One exported record for a person: its fields, then a line per evaluator. */
export function rowLines({ id, repeat, task_details: _, ...record }: JsonObject, names: readonly string[]): string[] {
  const evaluators = names.filter((name) => name + DETAILS_SUFFIX in record);
  const resultKeys = evaluators.flatMap((name) => [name + SCORE_SUFFIX, name + DETAILS_SUFFIX]);
  return [
    `row ${id}${repeat ? `, repeat ${repeat}` : ""}`,
    ...Object.entries(record).flatMap(([key, value]) => (resultKeys.includes(key) ? [] : fieldLines(key, value))),
    ...evaluators.map((name) =>
      indented(
        `> ${name}`,
        verdictText(record[name + SCORE_SUFFIX] as Score | null, record[name + DETAILS_SUFFIX] as Details),
      ),
    ),
  ];
}
