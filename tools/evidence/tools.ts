import * as z from "zod";
import type { Toolset } from "../../src/host/program.ts";
import { defineTool, READ_ONLY, REPLACES } from "../../src/host/tool/definition.ts";
import { buildResult, readResult } from "./schemas.ts";

const readable = () => import("./print.ts");

const source = z.string().describe("Path or URL");
const page = z.int().min(1);

const read = defineTool({
  name: "evidence_read",
  description:
    "Read a PDF, Word, RTF or HTML file or a web page, page by page, before making claims about it. With find, say where a phrase stands, or give the nearest real passage.",
  input: z.object({
    source,
    pages: z.array(z.string()).optional().describe('As in ["3", "7-9"]'),
    find: z.string().optional(),
    refresh: z.boolean().optional().describe("Fetch and convert it again"),
  }),
  output: readResult,
  annotations: { ...READ_ONLY, openWorldHint: true },
  paged: ["pages", "matches"],
  cli: { positional: "source", render: async (result) => (await readable()).renderRead(result) },
  run: async (args, context) => (await import("../../src/evidence/read.ts")).readEvidence(args, context),
});

const section = z.object({
  heading: z.string(),
  analysis: z.string().describe("The claim"),
  anchors: z.array(z.string()).min(1).describe("Verbatim phrases that prove it"),
  target_page: page.optional(),
  target_pages: z.array(page).optional(),
  context_padding: z.number().min(0).optional().describe("Points above and below; default 40"),
});

const build = defineTool({
  name: "evidence_build",
  description:
    "Write an analysis that a person can verify by eye: each claim, then a picture of the source with its anchors highlighted. An anchor that is not in the source builds nothing, and the result gives the nearest real words.",
  input: z.object({
    source,
    output: z.string().describe(".docx, .html, or .png for the crops alone"),
    overwrite: z.boolean().optional(),
    title: z.string(),
    subtitle: z.string().optional(),
    sections: z.array(section).min(1).max(500),
    dpi: z.int().min(50).max(600).optional().describe("Default 200"),
    allow_missing: z.boolean().optional().describe("Build anyway, and mark those claims as not verified"),
  }),
  output: buildResult,
  annotations: { ...REPLACES, openWorldHint: true },
  paged: ["problems", "anchors"],
  cli: { positional: "source", render: async (result) => (await readable()).renderBuild(result) },
  run: async (args, context) => (await import("../../src/evidence/build.ts")).buildEvidence(args, context),
});

export const evidence: Toolset = {
  name: "evidence",
  purpose: "Back each claim about a document with its highlighted source",
  skill: "source-evidence",
  tools: [read, build],
};
