import * as z from "zod";
import type { Toolset } from "../../src/host/program.ts";
import { defineTool, READ_ONLY, REPLACES } from "../../src/host/tool/definition.ts";
import { findResult, saveResult, target } from "./schemas.ts";

const readable = () => import("./print.ts");

const text = z.string().optional();
const scope = z.enum(["global", "user", "workspace", "ws"]).optional();

const save = defineTool({
  name: "memory_save",
  description:
    "Keep a lesson for later sessions, in a file that the agent loads by itself. Use it when asked to remember something, or after a correction that will matter again. Spots repeats, contradictions, mistyped domains and secrets.",
  input: z.object({
    lesson: z.string().describe('What to do. May start with ">domain scope"'),
    title: text,
    domain: text.describe("As in testing. Default: the best fit"),
    scope: scope.describe("Default: global"),
    apply_to: z.array(z.string()).optional().describe("Globs of the files it is for"),
    target: target.optional().describe("Default: this client"),
    replace: z
      .union([z.string().min(1), z.boolean()])
      .optional()
      .describe("The title of the lesson it replaces"),
    confirm: z.boolean().optional().describe("Save despite needs_confirmation"),
  }),
  output: saveResult,
  annotations: REPLACES,
  cli: { positional: "lesson", unsplit: ["apply_to"], render: async (result) => (await readable()).renderSave(result) },
  run: async (args, context) => (await import("../../src/memory/save.ts")).saveLesson(args, context),
});

const find = defineTool({
  name: "memory_find",
  description:
    "Look up saved lessons before a task or an edit. Lists the domains, and ranks lessons by a query or by the file that they apply to.",
  input: z.object({ query: text, file: text, scope }),
  output: findResult,
  annotations: READ_ONLY,
  paged: ["lessons", "domains", "problems"],
  cli: { positional: "query", render: async (result) => (await readable()).renderFind(result) },
  run: async (args, context) => (await import("../../src/memory/find.ts")).findLessons(args, context),
});

export const memory: Toolset = {
  name: "memory",
  purpose: "Keep lessons where the agent reads them, and find them again",
  skill: "remember",
  tools: [save, find],
};
