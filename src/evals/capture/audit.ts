import { type JsonObject, stringifyJson } from "../../base/data/json.ts";
import { textOf } from "../../base/data/values.ts";
import { error, type Problem, warning } from "../../base/errors/problem.ts";
import { plural } from "../../base/text/wording.ts";
import { entryToRow } from "../dataset/pixie.ts";
import { planNamedEvaluator } from "../plan/named-evaluators.ts";
import type { Trace } from "./trace.ts";

/** Less than a short database record. Only the caller knows what is realistic for the app. */
const TOY_BYTES = 200;
const SOURCES: Record<string, string> = {
  expected: "Pass expected, or give the entry an expectation.",
  context: 'Wrap what the app reads with the purpose "input".',
  output: 'Wrap the answer with the purpose "output".',
};

export const inputBytes = ({ wraps }: Trace): number =>
  wraps.reduce((sum, { purpose, value }) => sum + (purpose === "input" ? Buffer.byteLength(textOf(value)) : 0), 0);

function* auditWraps(trace: Trace, minInputBytes?: number): Generator<Problem> {
  const has = (purpose: string): boolean => trace.wraps.some((wrap) => wrap.purpose === purpose);
  if (!has("output")) yield error("no_output_wrap", `There is nothing to grade. ${SOURCES.output}`);
  const bytes = inputBytes(trace);
  if (!has("input"))
    yield (minInputBytes ? error : warning)(
      "no_input_wrap",
      `No world data was recorded, so a replay reads the live world. ${SOURCES.context}`,
    );
  else if (bytes < (minInputBytes ?? TOY_BYTES))
    yield (minInputBytes ? error : warning)(
      "small_world_data",
      `The input wraps hold ${plural(bytes, "byte")}, under ${minInputBytes ?? TOY_BYTES}. Capture data of a realistic size.`,
    );
  const [seen, repeated] = [new Set<string>(), new Map<string, string>()];
  for (const { name, purpose } of trace.wraps) if (seen.size === seen.add(name).size) repeated.set(name, purpose);
  for (const [name, purpose] of repeated)
    yield (purpose === "input" ? error : warning)(
      "repeated_wrap",
      `The wrap "${name}" ran more than once, and only its last value is used. Give each a name of its own.`,
    );
}

function* auditModelCalls({ modelCalls }: Trace): Generator<Problem> {
  const fake = modelCalls
    .map((call) => textOf(call.request_model))
    .find((model) => /mock|fake|stub|dummy/i.test(model));
  if (modelCalls.length === 0)
    yield warning(
      "no_model_call",
      "No model call was recorded: the LLM is mocked, was not reached, or exports no OTLP spans.",
    );
  else if (modelCalls.every((call) => call.error_type))
    yield error("model_call_failed", `Every model call failed, the first with ${textOf(modelCalls[0]?.error_type)}.`);
  else if (fake) yield warning("mock_model", `The model "${fake}" looks like a stand-in. Evals need the real one.`);
}

export function* auditTrace(trace: Trace, minInputBytes?: number): Generator<Problem> {
  yield* trace.problems;
  if (trace.problems.some(({ code }) => code === "app_failed")) return;
  if (!trace.input) yield error("no_arguments", "The trace has no kwargs line, so the app's arguments are unknown.");
  yield* auditWraps(trace, minInputBytes);
  yield* auditModelCalls(trace);
}

/** What makes two entries the same case. */
export const caseOf = ({ input_data, eval_input = [] }: JsonObject): string => stringifyJson([input_data, eval_input]);

/** `entries` are all of the dataset's, and `at` is the position of the captured one. */
export function* auditDataset(
  entries: readonly JsonObject[],
  at: number,
  defaultEvaluators: unknown,
): Generator<Problem> {
  const row = entryToRow(entries[at] as JsonObject, defaultEvaluators);
  for (const name of Array.isArray(row.evaluators) ? row.evaluators.map(String) : []) {
    const plan = planNamedEvaluator(name);
    if (!plan) yield warning("unknown_evaluator", `Plumbline cannot tell which fields the evaluator "${name}" needs.`);
    for (const [field = ""] of plan?.needs.filter((group) => !group.some((each) => each in row)) ?? [])
      yield error(
        "missing_field",
        `The evaluator "${name}" needs ${field}, which entry ${at + 1} lacks. ${SOURCES[field]}`,
      );
  }
  if (new Set(entries.map(caseOf)).size < 2)
    yield warning(
      "one_case",
      "The dataset needs at least two entries that differ. Capture a harder or an unusual input.",
    );
}
