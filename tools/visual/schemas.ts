import * as z from "zod";
import { problemSchema } from "../../src/host/tool/definition.ts";

export const box = z.array(z.number());

const label = z.string().max(300).optional();
const milliseconds = z.int().min(0).max(60_000).optional();
const problems = z.array(problemSchema);
const size = { width: z.int(), height: z.int() };
const changes = z.array(z.object({ box, pixels: z.int() }));

export const step = z.object({
  action: z.enum(["click", "type", "press", "hover", "scroll", "wait"]),
  selector: z.string().optional(),
  text: z.string().optional().describe("Text, key, or pixels to scroll"),
  ms: milliseconds,
  label,
});

export const frame = z.union([
  z.string(),
  z.object({ image: z.string(), ms: milliseconds, label, box: box.optional() }),
]);

export const viewport = z.union([z.object(size), z.string()]);

export const annotation = z.object({
  box,
  label,
  draw_box: z.boolean().optional().describe("Else an arrow"),
  tone: z.enum(["neutral", "bad"]).optional(),
  hero: z.boolean().optional().describe("Larger label"),
});

export const prImage = z.object({
  before: z.string().optional(),
  after: z.string(),
  caption: z.string(),
  width: z.int().min(1).optional(),
});

export const captureOutput = z.object({
  output: z.string(),
  ...size,
  title: z.string().optional(),
  elements: z.array(
    z.object({
      selector: z.string(),
      found: z.boolean(),
      box: box.optional(),
      matches: z.int().optional(),
      note: z.string().optional(),
    }),
  ),
  frame_count: z.int().optional(),
  duration_ms: z.int().optional(),
  problems,
});

export const annotateOutput = z.object({
  output: z.string(),
  ...size,
  labels: z.array(z.object({ label: z.string(), box })),
  problems,
});

export const diffOutput = z.object({
  identical: z.boolean(),
  ...size,
  changed_pixels: z.int(),
  faint_pixels: z.int(),
  clusters: changes,
  small_changes: changes,
  shift: z.object({ box, down: z.int() }).optional(),
  output: z.string().optional(),
  problems,
});

export const prOutput = z.object({
  markdown: z.string(),
  host: z.string(),
  published: z.boolean(),
  url: z.string().optional(),
  uploaded_to: z.enum(["attachments", "assets_branch"]).optional(),
  problems,
});
