import type { JsonObject } from "../../base/data/json.ts";

export type Direction = "maximize" | "minimize" | "neutral";

export interface EvaluatorArguments {
  type: string;
  name?: string;
  input_mapping?: Record<string, string>;
  value?: unknown;
  extract?: string;
  threshold?: number;
  direction?: Direction;
  ignore_case?: boolean;
  tolerance?: number;
  schema?: JsonObject;
  command?: string[];
  persistent?: boolean;
  module?: string;
  prompt?: string;
  choices?: Record<string, number>;
  model?: string;
}

export interface Task {
  command?: string[];
  persistent?: boolean;
  model?: string;
  prompt?: string;
}

/** What makes a score pass. */
export interface Criterion {
  name: string;
  threshold: number;
  direction: Direction;
}

/** An evaluator with its defaults filled in. A built-in judge holds its prompt, so a resumed run asks the same. */
export interface EvaluatorPlan extends Omit<EvaluatorArguments, keyof Criterion>, Criterion {
  /** The fields that it reads. A row must have one of each inner list. */
  needs: string[][];
  /** Fields that it reads where a row has them. */
  optional: string[];
  /** A built-in judge's question, which the fields follow. */
  rubric?: string;
  /** In a pixie dataset each entry names its evaluators. */
  onlyWhereNamed?: boolean;
}

/** What a resume may change. */
export interface Settings {
  concurrency: number;
  exit_on_error: boolean;
  /** Left out, it is 10 for models and 0 for the user's own code. */
  max_retries?: number;
  timeout_seconds: number;
  cache: boolean;
  min_pass_rate?: number;
  output?: string;
  /** A name, or true for the default queue. */
  queue?: string | boolean;
}

/** All that is needed to do a row, as plain JSON. It is stored with the run. */
export interface Plan extends Settings {
  evaluators: EvaluatorPlan[];
  task?: Task;
  repeats: number;
}

export const AGENT = "agent";
export const DEFAULT_THRESHOLD = 0.5;

/** Undefined where there is no score, or no direction to read it in. */
export function passes(score: number | null | undefined, { threshold, direction }: Criterion): boolean | undefined {
  if (score === undefined || score === null || direction === "neutral") return undefined;
  return direction === "maximize" ? score >= threshold : score <= threshold;
}
