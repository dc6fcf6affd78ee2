import * as z from "zod";
import type { Toolset } from "../src/host/program.ts";
import { defineTool, READ_ONLY } from "../src/host/tool/definition.ts";
import { checkOutput, runOutput } from "./schemas/tours.ts";

const WRITES = { ...READ_ONLY, readOnlyHint: false, destructiveHint: true };
const printing = () => import("./cli/tours.ts");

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
    interact: async (args, context, io) => (await import("./cli/tours-player.ts")).playOnTerminal(args, context, io),
  },
  async run({ tour, ...range }, context) {
    const { listTours, playSteps } = await import("../src/tours/player/play.ts");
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
  annotations: WRITES,
  paged: ["tours"],
  cli: { positional: "tour", render: async (result, io) => (await printing()).renderCheck(result, io) },
  run: async (args, context) => (await import("../src/tours/check/check.ts")).checkTours(context, args),
});

export const tours: Toolset = {
  name: "tours",
  purpose: "Plan, write, play and repair CodeTour walkthroughs",
  tools: [tourRun, tourCheck],
};
