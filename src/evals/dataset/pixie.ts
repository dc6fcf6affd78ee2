import { isObject, type JsonObject } from "../../base/data/json.ts";
import { lookupTable } from "../../base/data/lookup.ts";

export interface NamedValue {
  name: string;
  value: unknown;
}

const NO_EXPECTATION = "UNSET";
const DEFAULTS_MARK = "...";

/** The nearest of our types to each of pixie's built-in evaluators that has one. */
export const PIXIE_EVALUATORS = lookupTable({
  ExactMatch: "exact_match",
  LevenshteinMatch: "levenshtein",
  NumericDiff: "numeric",
  JSONDiff: "json_match",
  ValidJSON: "json_valid",
  ListContains: "precision_recall",
  Factuality: "correctness",
  ClosedQA: "correctness",
  AnswerCorrectness: "correctness",
  Faithfulness: "faithfulness",
  AnswerRelevancy: "relevance",
  Moderation: "toxicity",
});

export const isEntry = (row: JsonObject): boolean => isObject(row.input_data);

export const namedValues = (list: unknown): NamedValue[] =>
  Array.isArray(list) ? list.filter((item): item is NamedValue => isObject(item) && typeof item.name === "string") : [];

/** One value stands for itself, and several become an object by name. */
export function collapse(values: readonly NamedValue[]): unknown {
  if (values.length <= 1) return values[0]?.value;
  return Object.fromEntries(values.map(({ name, value }) => [name, value]));
}

/** An entry's own list replaces the defaults, which `...` brings back. */
function evaluatorsOf({ evaluators }: JsonObject, defaults: unknown): unknown[] {
  const inherited: unknown[] = Array.isArray(defaults) ? defaults : [];
  if (!Array.isArray(evaluators) || evaluators.length === 0) return inherited;
  return evaluators.flatMap((name: unknown) => (name === DEFAULTS_MARK ? inherited : [name]));
}

/** `pixie format` fills the expectation with the recorded wraps and model spans. */
function expectedOf({ expectation }: JsonObject): unknown {
  const named = namedValues(expectation).filter((item) => "value" in item && Object.keys(item).length === 2);
  const isRecording = named.length > 0 && named.length === (expectation as unknown[]).length;
  if (isRecording) return collapse(named.filter(({ name }) => !name.startsWith("llm_span")));
  return expectation === NO_EXPECTATION ? undefined : (expectation ?? undefined);
}

/** Adds the fields that evaluators read to an entry of a pixie dataset. */
export function entryToRow(entry: JsonObject, defaultEvaluators?: unknown): JsonObject {
  const evaluators = evaluatorsOf(entry, defaultEvaluators);
  const standard = {
    input: entry.input_data,
    context: collapse(namedValues(entry.eval_input)),
    expected: expectedOf(entry),
    output: collapse(namedValues(entry.eval_output).filter((item) => !("purpose" in item && item.purpose === "state"))),
  };
  const present = Object.entries(standard).filter(([, value]) => value !== undefined);
  return { ...Object.fromEntries(present), ...entry, ...(evaluators.length > 0 && { evaluators }) };
}

export const namesEvaluator = ({ evaluators }: JsonObject, name: string): boolean =>
  Array.isArray(evaluators) && evaluators.includes(name);
