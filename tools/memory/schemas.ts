import * as z from "zod";
import { problemSchema } from "../../src/host/tool/definition.ts";

export const target = z.enum(["copilot", "claude", "cursor"]);
const scope = z.enum(["global", "workspace"]);
const texts = z.array(z.string());
const lesson = { title: z.string(), text: z.string(), path: z.string(), line: z.int() };
const file = { path: z.string(), domain: z.string(), scope, target };
const problems = z.array(problemSchema);

export const saveResult = z.object({
  action: z.enum(["created", "appended", "replaced", "duplicate", "needs_confirmation"]),
  ...file,
  title: z.string(),
  apply_to: texts.optional(),
  suggested_domains: texts.optional(),
  existing: z.object(lesson).optional(),
  problems,
});

export const findResult = z.object({
  domains: z.array(z.object({ ...file, apply_to: texts, lessons: z.int() })),
  lessons: z.array(z.object({ domain: z.string(), ...lesson, scope })),
  problems,
});
