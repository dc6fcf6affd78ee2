import * as z from "zod";
import type { Toolset } from "../../src/host/program.ts";
import { defineTool, outputArguments, REPLACES } from "../../src/host/tool/definition.ts";
import { assessResult, instructionsResult, policyResult } from "./schemas.ts";

const readable = () => import("./print.ts");

const text = z.string().optional();
const texts = z.array(z.string()).optional();
const flag = z.boolean().optional();

const assess = defineTool({
  name: "readiness_assess",
  description:
    "Score how ready a repository is for coding agents, in any ecosystem: a level from 0 to 5, a grade, each verdict with the file that decided it, and fixes in order. Takes AgentRC's policies.",
  input: z.object({
    path: text.describe("The repository's folder"),
    policy: texts.describe("JSON files, or strict, ai-only, repo-health-only. Default: from agentrc.config.json"),
    per_area: flag,
    fail_level: z.int().min(0).max(5).optional().describe("Not ok below this level"),
    ...outputArguments(".html, .json or .md"),
  }),
  output: assessResult,
  annotations: REPLACES,
  paged: ["criteria", "problems", "areas"],
  cli: { positional: "path", render: async (result) => (await readable()).renderAssessment(result) },
  run: async (args, context) => (await import("../../src/readiness/assess.ts")).assess(args, context),
});

const policy = defineTool({
  name: "readiness_policy",
  description:
    "Show the readiness policies in force, or write a new one to policies/NAME.json. Says which failures it hides, and the level before and after.",
  input: z.object({
    action: z.enum(["show", "new"]).default("show"),
    name: text,
    from: text.describe("A preset or file to start from, or to show"),
    disable: texts.describe("Ids of criteria, extras or pillars"),
    override: z
      .record(z.string(), z.looseObject({}))
      .optional()
      .describe('As in {"readme":{"impact":"critical","level":2}}'),
    pass_rate: z.number().min(0).max(1).optional().describe("Share of a level's criteria that must pass"),
    activate: flag.describe("List it in agentrc.config.json"),
    overwrite: flag,
  }),
  output: policyResult,
  annotations: REPLACES,
  cli: { positional: "action", render: async (result) => (await readable()).renderPolicy(result) },
  run: async (args, context) => (await import("../../src/readiness/manage-policy.ts")).managePolicy(args, context),
});

const instructions = defineTool({
  name: "readiness_instructions",
  description:
    "Draft agent instructions (AGENTS.md, Copilot, CLAUDE.md) from the repository's real stack, commands and layout. Improve the draft and hand it back as files: every command and path is checked before anything is written.",
  input: z.object({
    output: text.describe("Default: .github/copilot-instructions.md"),
    strategy: z.enum(["flat", "nested"]).optional().describe("nested adds a file per topic"),
    areas: texts.describe("Names, or all"),
    areas_only: flag,
    apply_to: text.describe("Globs for a single area"),
    claude_md: flag.describe("Add a CLAUDE.md that imports it"),
    files: z
      .array(z.object({ path: z.string(), content: z.string() }))
      .min(1)
      .optional(),
    dry_run: z.boolean().default(true).describe("Write nothing"),
    overwrite: flag,
  }),
  output: instructionsResult,
  annotations: REPLACES,
  paged: ["files", "problems"],
  cli: { positional: "output", render: async (result) => (await readable()).renderInstructions(result) },
  run: async (args, context) =>
    (await import("../../src/readiness/instructions/instructions.ts")).writeInstructions(args, context),
});

export const readiness: Toolset = {
  name: "readiness",
  purpose: "Score a repository's readiness for agents; write instructions",
  skill: "ai-readiness",
  tools: [assess, policy, instructions],
};
