import * as z from "zod";
import type { Toolset } from "../../src/host/program.ts";
import { defineTool, READ_ONLY, REPLACES } from "../../src/host/tool/definition.ts";
import { checkOutput, depth, draftStep, exportOutput, planOutput, runOutput, writeOutput } from "./schemas.ts";

const printing = () => import("./print.ts");

const tourPlan = defineTool({
  name: "tour_plan",
  description:
    "Plan a CodeTour walkthrough. Use it first when asked for a tour, onboarding, a PR walkthrough or how a feature works. It infers the reader and the length, and proposes real stops in reading order from entry points and imports, a diff, or the docs.",
  input: z.object({
    request: z.string().optional().describe("The user's own words"),
    persona: z.string().optional().describe("Such as new-joiner, architect, bug-fixer"),
    depth: depth.optional(),
    focus: z.string().optional().describe("A folder, package or subject"),
    files: z.array(z.string()).optional().describe("Required stops"),
    base: z.string().optional().describe("Tour the changes since this git ref"),
    from_docs: z.boolean().optional().describe("Tour the paths that the docs mention"),
  }),
  output: planOutput,
  annotations: READ_ONLY,
  paged: ["stops", "problems"],
  cli: { positional: "request", render: async (result) => (await printing()).renderPlan(result) },
  run: async (args, context) => (await import("../../src/tours/plan/plan.ts")).planTour(context, args),
});

const tourWrite = defineTool({
  name: "tour_write",
  description:
    "Write a CodeTour .tour file; use it in place of writing the JSON. Give each step a file with a symbol or a quote, never a guessed line, and it writes an anchor that survives edits. If one is missing or ambiguous, nothing is written and the candidates are listed.",
  input: z.object({
    title: z.string(),
    steps: z.array(draftStep),
    description: z.string().optional(),
    persona: z.string().optional(),
    focus: z.string().optional(),
    path: z.string().optional().describe("Default: .tours/<persona>-<focus>.tour"),
    overwrite: z.boolean().optional(),
    ref: z.string().optional().describe("Pin to this git ref"),
    is_primary: z.boolean().optional(),
    next_tour: z.string().optional().describe("Its title"),
    when: z.string().optional().describe("JEXL over isLinux, isMac, isWindows, isWeb"),
    step_marker: z.string().optional(),
  }),
  output: writeOutput,
  annotations: REPLACES,
  cli: { positional: "title", render: async (result) => (await printing()).renderWrite(result) },
  run: async (args, context) => (await import("../../src/tours/write/write.ts")).writeTour(context, args),
});

const tourRun = defineTool({
  name: "tour_run",
  description:
    "Play a CodeTour walkthrough: each step's text, the code it points at, and whether it has drifted. Use it to walk someone through a codebase, or to learn one that has tours. Without a tour it lists them. It never runs a step's commands.",
  input: z.object({
    tour: z.string().optional().describe("Title or path"),
    step: z.int().min(1).optional().describe("First step to show"),
    count: z.int().min(1).optional().describe("Default: 1 with step, else all"),
  }),
  output: runOutput,
  annotations: READ_ONLY,
  paged: ["tours", "steps"],
  cli: {
    positional: "tour",
    render: async (result) => (await printing()).renderRun(result),
    interact: async (args, context, io) => (await import("./terminal-player.ts")).playOnTerminal(args, context, io),
  },
  async run({ tour, ...range }, context) {
    const { listTours, playSteps } = await import("../../src/tours/run/play.ts");
    return { ok: true, ...(tour === undefined ? listTours(context) : await playSteps(context, { tour, ...range })) };
  },
});

const tourCheck = defineTool({
  name: "tour_check",
  description:
    "Check CodeTour files for faults, and for steps whose code has moved or gone since they were written. Use it after changing code in a repository with tours, and in CI. It follows each step through git history, and repairs only what it is sure of.",
  input: z.object({
    tour: z.string().optional().describe("Title or path; default: all"),
    fix: z.boolean().optional().describe("Rewrite the anchors of moved steps"),
  }),
  output: checkOutput,
  annotations: REPLACES,
  paged: ["tours"],
  cli: { positional: "tour", render: async (result, _io, context) => (await printing()).renderCheck(result, context) },
  run: async (args, context) => (await import("../../src/tours/check/check.ts")).checkTours(context, args),
});

const tourExport = defineTool({
  name: "tour_export",
  description:
    "Export a CodeTour with its code as one HTML page or as Markdown. Use it to share a tour with readers who have no VS Code.",
  input: z.object({
    tour: z.string().describe("Title or path"),
    output: z.string().describe("File to write: .html or .md"),
    overwrite: z.boolean().optional(),
  }),
  output: exportOutput,
  annotations: REPLACES,
  cli: { positional: "tour", render: async (result) => (await printing()).renderExport(result) },
  run: async (args, context) => (await import("../../src/tours/export/export.ts")).exportTour(context, args),
});

export const tours: Toolset = {
  name: "tours",
  purpose: "Plan, write, play and repair CodeTour walkthroughs",
  skill: "code-tour",
  tools: [tourPlan, tourWrite, tourRun, tourCheck, tourExport],
};
