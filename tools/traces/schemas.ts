import * as z from "zod";
import { outputArguments, problemSchema } from "../../src/host/tool/definition.ts";

const text = z.string().optional();
const count = z.int();
const project = z.string().min(1).optional();
const reviewer = z.string().min(1).optional();
const since = text.describe("A date, or an age such as 24h");
const problems = z.array(problemSchema.extend({ trace_id: text }));
const saturation = z.object({ reached: z.boolean(), reviewed: count, reasons: z.array(z.string()) });
const author = {
  span_id: text,
  session_id: text,
  reviewer: text,
  annotator_kind: text,
  created_at: text,
  identifier: text,
};
const share = { label: z.string(), count, share: z.number(), interval: z.array(z.number()) };

export const importInput = z.object({
  path: text.describe("A file, folder or glob"),
  phoenix_project: text.describe("Pull this project from PHOENIX_HOST instead"),
  since,
  project: project.describe('Keeps sets of traces apart. Default: "default"'),
});

export const importOutput = z.object({
  format: z.string(),
  traces: count,
  spans: count,
  added: count,
  updated: count,
  notes: count,
  labels: count,
  rejected_total: count,
  rejected: z.array(z.object({ file: z.string(), line: count, reason: z.string() })),
});

export const sampleInput = z.object({
  size: z.int().min(1).max(500).default(20),
  strategy: z.enum(["diverse", "random", "recent", "outliers"]).default("diverse"),
  seed: z.int().default(0),
  search: text.describe('Words or "a phrase", anywhere in the trace'),
  label: text.describe("Traces with this label, also reviewed ones"),
  since,
  until: text,
  include_reviewed: z.boolean().optional(),
  reviewer: reviewer.describe("Default: the client's name"),
  project,
});

export const sampleOutput = z.object({
  matching: count,
  traces: z.array(
    z.object({
      trace_id: z.string(),
      name: z.string(),
      input: z.string(),
      output: z.string(),
      status: z.string(),
      spans: count,
      why: text,
    }),
  ),
});

export const readInput = z.object({
  trace_id: z.string().describe("Its first 6 or more characters will do"),
  span_id: text.describe("Read this span whole, with its attributes"),
  full: z.boolean().optional().describe("Clip less, over more pages"),
  project,
});

export const readOutput = z.object({
  trace_id: z.string(),
  session_id: text,
  total: count,
  error_spans: count,
  errors: z.array(z.object({ span_id: z.string(), name: z.string(), message: z.string() })),
  notes: z.array(z.object({ text, skip: z.boolean().optional(), ...author })),
  labels: z.array(z.object({ name: text, label: text, score: z.number().optional(), explanation: text, ...author })),
  spans: z.array(
    z.object({
      span_id: z.string(),
      parent_id: z.string().nullable(),
      name: z.string(),
      kind: z.string(),
      status: z.string(),
      start_ns: z.string(),
      duration_ms: z.number().optional(),
      model: text,
      input: z.string(),
      output: z.string(),
      error: text,
    }),
  ),
  details: z.array(z.object({ field: z.string(), text: z.string() })).optional(),
});

export const noteInput = z.object({
  notes: z.array(
    z.object({
      trace_id: z.string(),
      span_id: text.describe("Only if that span is wrong in itself"),
      text: text.describe("What you saw and what should have been; no category"),
      skip: z.boolean().optional().describe("Read, and nothing was wrong"),
      remove: z.boolean().optional().describe("Take this note back"),
    }),
  ),
  reviewer,
  project,
});

export const noteOutput = z.object({ saved: count, removed: count, problems, saturation });

export const codeInput = z.object({
  taxonomy: text.describe('YAML such as "group: [category, category]", a .yaml path, or "agent" for a starter'),
  labels: z
    .array(
      z.object({
        trace_id: text,
        session_id: text,
        span_id: text,
        label: z.string(),
        name: text.describe("Default: failure_category, which the taxonomy governs"),
        score: z.number().optional(),
        explanation: text,
        remove: z.boolean().optional(),
      }),
    )
    .optional(),
  rename: z
    .array(z.object({ from: z.string(), to: z.string() }))
    .optional()
    .describe("Labels move along. Onto an existing name, it merges"),
  reviewer,
  project,
});

export const codeOutput = z.object({
  saved: count,
  removed: count,
  moved: count,
  problems,
  taxonomy: text,
  uncoded: z.array(
    z.object({
      count,
      words: z.array(z.string()),
      notes: z.array(z.object({ trace_id: text, span_id: text, session_id: text, text: z.string() })),
    }),
  ),
});

export const reportInput = z.object({
  ...outputArguments(".html or .md"),
  reviewer: reviewer.describe("Count only this reviewer's work"),
  project,
});

export const reportOutput = z.object({
  traces: count,
  spans: count,
  error_spans: count,
  tokens: z.object({ input: z.number(), output: z.number() }),
  reviewed: count,
  failed: count,
  categories: z.array(
    z.object({ ...share, group: text, examples: z.array(z.object({ trace_id: text, session_id: text, note: text })) }),
  ),
  groups: z.array(z.object(share)),
  transitions: z.array(z.object({ from: z.string(), to: z.string(), count })),
  saturation,
  agreement: z.array(
    z.object({
      reviewers: z.array(z.string()),
      on: z.string(),
      traces: count,
      agreed: count,
      kappa: z.number().nullable(),
    }),
  ),
  other_labels: z.array(z.object({ name: z.string(), label: text, count, mean_score: z.number().optional() })),
  problems,
  projects: z.array(z.string()),
  output: text,
});

export const exportInput = z.object({
  format: z.enum(["jsonl", "otlp", "dataset", "phoenix"]),
  ...outputArguments(".jsonl"),
  label: text.describe("Only the traces with this label"),
  search: text,
  since,
  phoenix_project: text.describe("Also send this Phoenix project the spans that it lacks"),
  project,
});

export const exportOutput = z.object({
  traces: count,
  output: text,
  spans: count.optional(),
  notes: count.optional(),
  labels: count.optional(),
  removed: count.optional(),
  problems: problems.optional(),
});
