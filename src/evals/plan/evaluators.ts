import { invalidArgument } from "../../base/errors/failure.ts";
import { didYouMean } from "../../base/text/nearest.ts";
import { builtInJudge } from "./built-in-judges.ts";
import { placeholdersOf } from "./template.ts";
import { AGENT, DEFAULT_THRESHOLD, type EvaluatorArguments, type EvaluatorPlan } from "./types.ts";

type Option = keyof EvaluatorArguments;

const STANDARD_FIELDS = ["input", "output", "expected", "context"];
const COMMON_OPTIONS: Option[] = ["type", "name", "input_mapping", "extract", "threshold", "direction"];
const BUILT_IN_JUDGE_OPTIONS: Option[] = ["value", "model"];
const OPTIONS: Record<string, Option[]> = {
  exact_match: ["value", "ignore_case"],
  contains: ["value", "ignore_case"],
  regex: ["value", "ignore_case"],
  numeric: ["value", "tolerance"],
  levenshtein: ["value", "ignore_case"],
  json_valid: [],
  json_schema: ["value", "schema"],
  json_match: ["value"],
  precision_recall: ["value", "ignore_case"],
  command: ["value", "command", "persistent", "choices"],
  module: ["value", "module", "choices"],
  judge: ["value", "prompt", "choices", "model"],
};
const REQUIRED_OPTIONS: Record<string, Option[]> = {
  command: ["command"],
  module: ["module"],
  judge: ["prompt", "choices"],
};

export const isCustomCode = ({ type }: EvaluatorArguments): boolean => type === "command" || type === "module";

function checkOptions(given: EvaluatorArguments, name: string): void {
  const own = OPTIONS[given.type] ?? BUILT_IN_JUDGE_OPTIONS;
  const stray = (Object.keys(given) as Option[]).find((key) => !COMMON_OPTIONS.includes(key) && !own.includes(key));
  if (stray) {
    const hint = `It takes ${[...COMMON_OPTIONS.slice(1), ...own].join(", ")}.`;
    throw invalidArgument(`The evaluator "${name}" is of type ${given.type}, which has no option ${stray}.`, hint);
  }
  const missing = REQUIRED_OPTIONS[given.type]?.find((key) => given[key] === undefined);
  if (missing) throw invalidArgument(`The evaluator "${name}" is of type ${given.type}, which needs ${missing}.`);
  if (given.choices && Object.keys(given.choices).length < 2)
    throw invalidArgument(`The evaluator "${name}" needs two or more choices, as in {"good": 1, "bad": 0}.`);
}

function defaultsOf(given: EvaluatorArguments, name: string): Pick<EvaluatorPlan, "needs"> & Partial<EvaluatorPlan> {
  if (given.type === "judge") {
    const fields = placeholdersOf(given.prompt ?? "", `the evaluator "${name}"`);
    return { needs: fields.map((field) => [field]), model: AGENT };
  }
  if (isCustomCode(given))
    return { needs: Object.keys(given.input_mapping ?? {}).map((field) => [field]), optional: STANDARD_FIELDS };
  if (!OPTIONS[given.type]) return { ...builtInJudge(given.type), model: AGENT };
  if (given.type === "json_valid") return { needs: [["output"]] };
  return { needs: [["output"], ["expected"]], value: given.schema };
}

function planEvaluator(given: EvaluatorArguments): EvaluatorPlan {
  const name = given.name ?? given.type;
  checkOptions(given, name);
  const { needs, optional = [], ...defaults } = defaultsOf(given, name);
  const read = [...new Set([...needs.flat(), ...optional])];
  const mapped = Object.keys(given.input_mapping ?? {});
  // One mapping may serve several evaluators, so a standard field that this one does not read is no fault.
  const unread = mapped.find((field) => !read.includes(field) && !STANDARD_FIELDS.includes(field));
  if (unread)
    throw invalidArgument(
      `The evaluator "${name}" maps "${unread}", but the fields that it reads are ${read.join(", ")}.`,
      `${didYouMean(unread, read, 1)} A mapping is {"field": "column"}.`,
    );
  // A field that was mapped on purpose is no longer optional.
  const alsoNeeded = mapped.filter(
    (field) => read.includes(field) && !needs.some((group) => group.length === 1 && group[0] === field),
  );
  return {
    threshold: DEFAULT_THRESHOLD,
    direction: "maximize",
    ...defaults,
    ...given,
    name,
    needs: [...needs, ...alsoNeeded.map((field) => [field])],
    optional,
  };
}

/** Fills in defaults, and refuses what could only go wrong later. */
export function planEvaluators(given: readonly EvaluatorArguments[]): EvaluatorPlan[] {
  const plans = given.map(planEvaluator);
  const duplicate = plans.find(({ name }, at) => plans.findIndex((other) => other.name === name) < at);
  if (duplicate) throw invalidArgument(`Two evaluators are named "${duplicate.name}".`, "Give each a name of its own.");
  return plans;
}
