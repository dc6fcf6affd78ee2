import * as z from "zod";
import { outputArguments, problemSchema } from "../../src/host/tool/definition.ts";

const TYPES = [
  ...["exact_match", "contains", "regex", "numeric", "levenshtein", "json_valid", "json_schema", "json_match"],
  ...["precision_recall", "command", "module", "judge", "correctness", "faithfulness", "hallucination", "relevance"],
  ...["conciseness", "refusal", "toxicity", "tool_selection"],
];
const RUN_OUTPUTS = ".jsonl, .csv, .xml (JUnit), .html";

const text = z.string().optional();
const record = z.record(z.string(), z.unknown());
const command = z.array(z.string()).min(1).optional();
const direction = z.enum(["maximize", "minimize", "neutral"]);
const waitSeconds = z.number().min(0).max(86_400).optional();

const evaluator = z.object({
  type: z.enum(TYPES),
  name: z.string().min(1).optional(),
  input_mapping: z.record(z.string(), z.string()).optional().describe('Field to column or path: {"output":"a.b[0]"}'),
  value: z.unknown().optional().describe("Constant expected value, pattern or schema"),
  extract: text.describe("Regex; its last match's group 1 replaces both sides"),
  threshold: z.number().optional().describe("Passing score (0.5)"),
  direction: direction.optional(),
  ignore_case: z.boolean().optional(),
  tolerance: z.number().min(0).optional(),
  schema: record.optional(),
  command: command.describe("Row JSON on stdin; prints a boolean, number or {score,label,explanation}"),
  persistent: z.boolean().optional().describe("Stays alive, a row per line"),
  module: text.describe("file.mjs#fn or file.py#fn"),
  prompt: text.describe("With {{field}} placeholders"),
  choices: z.record(z.string(), z.number()).optional().describe("Label to score"),
  model: text.describe("openai:NAME, anthropic:NAME or agent (default: you, via eval_grade)"),
});

export const runInput = z.object({
  dataset: text.describe("CSV, TSV, JSON, JSONL, YAML or Parquet"),
  rows: z.array(record).optional(),
  // A bare type, as in `--evaluators exact_match`, stands for an evaluator with no options.
  evaluators: z
    .array(z.preprocess((given) => (typeof given === "string" ? { type: given } : given), evaluator))
    .min(1)
    .optional()
    .describe("They read the fields output, expected, input, context"),
  task: z
    .object({ command, persistent: z.boolean().optional(), model: text, prompt: text })
    .optional()
    .describe("Makes each output first: command (row JSON on stdin), or model and prompt"),
  resume: text.describe("Run to finish, or whose errors to retry"),
  cancel: text.describe("Run to stop"),
  name: text,
  id_field: text.describe("Default: id, else the row number"),
  repeats: z.int().min(1).max(100).optional(),
  limit: z.int().min(1).optional(),
  concurrency: z.int().min(1).max(1000).optional().describe("Default 3"),
  exit_on_error: z.boolean().optional().meta({ default: true }),
  max_retries: z.int().min(0).optional().describe("Default 10 for models"),
  timeout_seconds: z.number().positive().max(86_400).optional().describe("Per call (60)"),
  cache: z.boolean().optional().meta({ default: true }),
  min_pass_rate: z.number().min(0).max(1).optional(),
  ...outputArguments(RUN_OUTPUTS),
  queue: z
    .union([z.boolean(), z.string().min(1)])
    .transform((queue) => (queue === "false" ? false : queue))
    .optional()
    .describe("Hand the rows to workers on other machines: true, or a queue's name"),
  wait_seconds: waitSeconds.describe("Then it returns and the run goes on (45)"),
});

export const resultsInput = z.object({
  run: text.describe("Id, name or latest"),
  only: z.enum(["failed", "errors", "pending"]).optional(),
  evaluator: text,
  id: text.describe("One row, unclipped"),
  ...outputArguments(RUN_OUTPUTS),
  wait_seconds: waitSeconds,
});

export const gradeInput = z.object({
  run: z.string(),
  grades: z.array(z.object({ item: z.string(), label: z.string(), explanation: z.string() })).optional(),
});

const share = z.number().nullable();
const interval = z.array(z.number()).nullable();
const status = z.enum(["running", "completed", "stopped", "awaiting_grades"]);
const problems = z.array(problemSchema);

const evaluatorSummaries = z.array(
  z.object({
    name: z.string(),
    direction,
    scored: z.int(),
    errors: z.int(),
    pending: z.int(),
    skipped: z.int(),
    passed: z.int(),
    pass_rate: share,
    interval,
    mean: share,
    stderr: share,
    flaky: z.int().optional(),
  }),
);

export const runOutput = z.object({
  run: z.string(),
  name: text,
  status,
  rows: z.int(),
  repeats: z.int().optional(),
  evaluators: evaluatorSummaries,
  tokens: z.object({ input: z.number(), output: z.number(), calls: z.int(), cached_calls: z.int() }).optional(),
  problems,
  output: text,
});

const listedRun = z.object({
  run: z.string(),
  name: text,
  started_at: z.string(),
  status,
  dataset: text,
  rows: z.int(),
  pass_rates: z.record(z.string(), z.number()).optional(),
});

export const resultsOutput = runOutput
  .partial()
  .extend({ results: z.array(record).optional(), runs: z.array(listedRun).optional() });

export const gradeOutput = z.object({
  run: z.string(),
  status,
  saved: z.int(),
  pending: z.int(),
  items: z.array(z.object({ item: z.string(), prompt: z.string(), choices: z.array(z.string()) })),
  evaluators: evaluatorSummaries.optional(),
  problems: problems.optional(),
});

export const compareInput = z.object({
  baseline: z.string().describe("A run, or its exported .jsonl"),
  candidate: z.string(),
  ...outputArguments(".html"),
});

const id = z.union([z.string(), z.number()]);

export const compareOutput = z.object({
  baseline: z.string(),
  candidate: z.string(),
  evaluators: z.array(
    z.object({
      name: z.string(),
      measure: z.enum(["pass_rate", "mean"]),
      pairs: z.int(),
      fixed: z.int(),
      broken: z.int(),
      baseline: share,
      candidate: share,
      difference: share,
      stderr: share,
      interval,
      p_value: z.number(),
      verdict: z.enum(["better", "worse", "unclear"]),
    }),
  ),
  problems,
  broken_rows: z.array(z.object({ id, evaluator: z.string(), baseline: z.number(), candidate: z.number() })),
  output: text,
});

export const calibrateInput = z.object({
  run: z.string(),
  evaluator: z.string(),
  truth: z.string().describe("Field with the trusted label; empty where unlabelled"),
  positive: z.unknown().optional().describe("Its passing value"),
});

export const calibrateOutput = z.object({
  labelled: z.int(),
  unlabelled: z.int(),
  tp: z.int(),
  fn: z.int(),
  fp: z.int(),
  tn: z.int(),
  tpr: share,
  tnr: share,
  tpr_interval: interval,
  tnr_interval: interval,
  kappa: share,
  observed_pass_rate: z.number(),
  corrected_pass_rate: share,
  interval,
  problems,
  disagreements: z.array(z.object({ id, kind: z.enum(["fp", "fn"]) })),
});

export const captureInput = z.object({
  command,
  input: text.describe("JSON file of the app's arguments, sent on stdin"),
  ...outputArguments(".jsonl"),
  trace: text,
  dataset: text.describe(".json or .jsonl file to add the entry to"),
  description: text,
  expected: z.unknown().optional().describe("The right answer"),
  min_input_bytes: z.int().min(0).optional().describe("Least size of realistic world data"),
  timeout_seconds: z.number().positive().max(86_400).optional(),
});

const namedValues = z.array(z.object({ name: z.string(), value: z.unknown(), purpose: text }));

export const captureOutput = z.object({
  entry: z.object({
    description: z.string(),
    input_data: record,
    eval_input: namedValues,
    eval_output: namedValues,
    expectation: z.unknown().optional(),
  }),
  model_calls: z.int(),
  input_bytes: z.int(),
  problems,
  output: text,
  dataset: z.object({ path: z.string(), entries: z.int(), added: z.boolean() }).optional(),
});
