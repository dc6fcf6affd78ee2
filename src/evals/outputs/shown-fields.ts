import type { JsonObject } from "../../base/data/json.ts";
import { textOf } from "../../base/data/values.ts";
import { fieldReader } from "../dataset/paths.ts";
import { pathOf } from "../plan/check-fields.ts";
import type { EvaluatorPlan } from "../plan/types.ts";
import { clipMiddle } from "../results/preview.ts";

const SHOWN_LENGTH = 800;
const QUESTION_READERS = ["input", "question", "prompt", "query"].map((path) => ({ path, read: fieldReader(path) }));

export type ShownField = [path: string, text: string];

export const shownText = (value: unknown): string => clipMiddle(textOf(value), SHOWN_LENGTH);

/** What a row asks, under whichever of the usual names it has. */
export function questionOf(row: JsonObject): { path: string; value: unknown } | undefined {
  for (const { path, read } of QUESTION_READERS) {
    const value = read(row);
    if (value !== undefined) return { path, value };
  }
  return undefined;
}

/** Gives a row's question and the fields that these evaluators read, for a person to see. */
export function shownFieldsReader(evaluators: readonly EvaluatorPlan[]): (row: JsonObject) => ShownField[] {
  const paths = evaluators.flatMap((plan) =>
    [...plan.needs.flat(), ...plan.optional].map((field) => pathOf(plan, field)),
  );
  const readers = [...new Set(paths)].map((path) => ({ path, read: fieldReader(path) }));
  return (row) => {
    const question = questionOf(row);
    const fields = readers.map(({ path, read }) => ({ path, value: read(row) }));
    const others = fields.filter(({ path, value }) => value !== undefined && path.toLowerCase() !== question?.path);
    return [...(question ? [question] : []), ...others].map(({ path, value }) => [path, shownText(value)]);
  };
}
