import * as z from "zod";
import { problemSchema } from "../../src/host/tool/definition.ts";

const page = z.int();
const box = z.array(z.number()).describe("x0, y0, x1, y1 in points from the top left of the page as displayed");
const end_page = page.optional();
const nearest = z.object({ page, text: z.string() }).optional();
const retrieved_at = z.string().optional();
const problem = problemSchema.pick({ severity: true, code: true, message: true });

export const readResult = z.object({
  page_count: z.int(),
  retrieved_at,
  problems: z.array(problem).optional(),
  pages: z.array(z.object({ page, text: z.string(), continued: z.boolean().optional() })).optional(),
  matches: z.array(z.object({ page, box, end_page, text: z.string() })).optional(),
  nearest,
});

export const buildResult = z.object({
  output: z.string().optional(),
  found: z.int(),
  missing: z.int(),
  retrieved_at,
  problems: z.array(problem.extend({ section: z.int().optional() })),
  anchors: z.array(
    z.object({
      section: z.int(),
      anchor: z.string(),
      found: z.boolean(),
      page: page.optional(),
      box: box.optional(),
      end_page,
      occurrences: z.int().optional(),
      also_on: z.array(page).optional(),
      nearest,
    }),
  ),
});
