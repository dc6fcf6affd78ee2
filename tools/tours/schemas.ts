import * as z from "zod";
import { problemSchema } from "../../src/host/tool/definition.ts";

const text = z.string().optional();
const flag = z.boolean().optional();
const problems = z.array(problemSchema);
const position = z.object({ line: z.int(), character: z.int() });
const selection = z.object({ start: position, end: position });
const place = z.object({ file: text, directory: text, line: z.int().optional() });
const status = z.enum(["ok", "moved", "gone", "unsure"]);

export const depth = z.enum(["quick", "standard", "deep"]);

export const planOutput = z.object({
  persona: z.string(),
  depth,
  focus: text,
  step_range: z.object({ min: z.int(), max: z.int() }),
  guidance: z.object({ goal: z.string(), cover: z.string(), avoid: z.string() }),
  stops: z.array(z.object({ ...place.shape, symbol: text, quote: text, why: z.string() })),
  problems,
});

export const draftStep = z.object({
  description: z.string().describe("Markdown"),
  title: text,
  file: text,
  symbol: text.describe("A definition: name or Owner.name"),
  quote: text.describe("Text on the line; with symbol, inside it"),
  select: flag.describe("Highlight the whole symbol or quote"),
  line: z.int().optional().describe("With symbol or quote, picks among matches"),
  directory: text,
  selection: selection.optional(),
  pattern: text,
  uri: text,
  view: text,
  commands: z.array(z.string()).optional(),
  contents: text,
  icon: text,
});

export const writeOutput = z.object({
  path: z.string(),
  written: z.boolean(),
  steps: z.array(z.object({ step: z.int(), ...place.shape, text: text.describe("The line that it landed on") })),
  problems: z.array(
    problemSchema.extend({ candidates: z.array(z.object({ line: z.int(), text: z.string() })).optional() }),
  ),
});

export const exportOutput = z.object({ output: z.string(), total: z.int(), problems });

export const runOutput = z.object({
  tours: z
    .array(
      z.object({ title: z.string(), path: z.string(), total: z.int(), description: text, primary: flag, hidden: flag }),
    )
    .optional(),
  problems: problems.optional(),
  title: text,
  path: text,
  description: text,
  total: z.int().optional(),
  pinned_to: text,
  hidden: flag,
  previous_tour: text,
  next_tour: text,
  note: text,
  steps: z
    .array(
      z.object({
        step: z.int(),
        title: text,
        description: z.string(),
        status,
        ...place.shape,
        lands: place.optional().describe("Where the player still opens a step that moved"),
        selection: selection.optional(),
        code: text,
        code_line: z.int().optional().describe("The number of the first line of code"),
        uri: text,
        view: text,
        commands: z.array(z.string()).optional().describe("Editor commands, not run"),
        shell: z.array(z.string()).optional().describe("The description's >> lines, not run"),
        problems: problems.optional(),
      }),
    )
    .optional(),
});

const count = z.int();

export const checkOutput = z.object({
  summary: z.object({
    tours: count,
    steps: count,
    ok: count,
    moved: count,
    gone: count,
    unsure: count,
    fixed: count,
    errors: count,
    warnings: count,
  }),
  drift_checked: z.boolean(),
  note: text,
  tours: z.array(
    z.object({
      path: z.string(),
      title: text,
      pinned_to: text,
      problems,
      steps: z.array(z.object({ step: z.int(), status, ...place.shape, fixed: flag })),
    }),
  ),
});
