import * as z from "zod";
import { problemSchema } from "../../src/host/tool/definition.ts";

const text = z.string();
const texts = z.array(text);
const count = z.int();
const problems = z.array(problemSchema);
const verdict = { id: text, status: z.enum(["pass", "fail", "skip"]), reason: text, evidence: texts };
const tally = { passed: count, total: count };
const levelAndScore = z.object({ level: count, score: z.number() });

export const assessResult = z.object({
  ...levelAndScore.shape,
  level_name: text,
  grade: text,
  app_count: count,
  policies: texts,
  levels: z.array(z.object({ level: count, ...tally })),
  pillars: z.array(z.object({ id: text, ...tally })),
  criteria: z.array(z.object({ ...verdict, level: count, impact: text })),
  extras: z.array(z.object(verdict)),
  fixes: z.array(z.object({ id: text, bucket: text, fix: text })),
  areas: z.array(z.object({ name: text, path: text, failed: texts })).optional(),
  problems,
  output: text.optional(),
});

export const policyResult = z.object({
  policies: z.array(
    z.object({
      name: text,
      source: text,
      disable: texts,
      override: z.record(text, z.unknown()),
      pass_rate: z.number().optional(),
    }),
  ),
  pass_rate: z.number(),
  hides: texts,
  before: levelAndScore,
  after: levelAndScore,
  presets: texts.optional(),
  path: text.optional(),
  active: z.boolean().optional(),
  problems,
});

export const instructionsResult = z.object({
  written: z.boolean(),
  files: z.array(z.object({ path: text, action: z.enum(["create", "replace", "unchanged", "keep"]), content: text })),
  problems,
});
