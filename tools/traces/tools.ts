import type { Context } from "../../src/base/call/context.ts";
import { invalidArgument } from "../../src/base/errors/failure.ts";
import type { Toolset } from "../../src/host/program.ts";
import { ADDS, defineTool, READ_ONLY, REPLACES } from "../../src/host/tool/definition.ts";
import type { Author } from "../../src/traces/model/annotation.ts";
import * as schemas from "./schemas.ts";

const readable = () => import("./print.ts");
const servers = () => import("./server-commands.ts");

const projectFor = async ({ workspace }: Context, name?: string) =>
  (await import("../../src/traces/store/project.ts")).existingProject(workspace, name);

/** A model can run the CLI too, so only the review page can vouch for a person. */
const authorOf = ({ caller }: Context, reviewer = caller): Author => ({ reviewer, annotator_kind: "LLM" });

const traceImport = defineTool({
  name: "trace_import",
  description:
    "Import LLM or agent traces, to find out how they fail. Detects OTLP, Phoenix, Langfuse, LangSmith, Claude Code transcripts, chat logs and more. Notes and labels come along, and importing twice adds nothing.",
  input: schemas.importInput,
  output: schemas.importOutput,
  annotations: { ...ADDS, openWorldHint: true },
  cli: { positional: "path", render: async (result) => (await readable()).importText(result) },
  async run({ path, phoenix_project, since, project }, context) {
    if (Boolean(path) === Boolean(phoenix_project)) throw invalidArgument("Expected either path or phoenix_project.");
    if (path && since)
      throw invalidArgument(
        "since goes with phoenix_project.",
        "Import the file whole, and give since to trace_sample.",
      );
    const result = phoenix_project
      ? await (await import("../../src/traces/phoenix/pull.ts")).pullFromPhoenix(context, {
          phoenix_project,
          since,
          project,
        })
      : await (await import("../../src/traces/import/files.ts")).importFiles(context, {
          path: path as string,
          project,
        });
    return { ok: result.rejected_total === 0, ...result, next: "Call trace_sample to choose traces to read." };
  },
});

const traceSample = defineTool({
  name: "trace_sample",
  description:
    "Choose traces to review next. Covers different kinds of trace, leaves out what you have reviewed, and never filters on error status, since most failures raise no error. Use the random strategy to estimate rates.",
  input: schemas.sampleInput,
  output: schemas.sampleOutput,
  annotations: READ_ONLY,
  paged: ["traces"],
  cli: { render: async (result) => (await readable()).sampleText(result) },
  async run(args, context) {
    const { sampleTraces } = await import("../../src/traces/reading/sample.ts");
    const unseenBy = args.include_reviewed || args.label ? undefined : authorOf(context, args.reviewer).reviewer;
    const sample = await sampleTraces(context, await projectFor(context, args.project), { ...args, unseenBy });
    const next = sample.traces.length
      ? "Read each with trace_read, then record a note or a skip with trace_note."
      : "None is left that matches. Widen the filters, pass include_reviewed, or go on to trace_code.";
    return { ok: true, ...sample, next };
  },
});

const traceRead = defineTool({
  name: "trace_read",
  description:
    "Read one trace as a story before judging it: its spans in order, repeated prompt history folded away, each tool call beside its result, its errors, notes and labels.",
  input: schemas.readInput,
  output: schemas.readOutput,
  annotations: READ_ONLY,
  paged: ["spans", "details"],
  cli: { positional: "trace_id", render: async (result) => (await readable()).readText(result) },
  async run(args, context) {
    const { readTrace } = await import("../../src/traces/reading/read.ts");
    const trace = readTrace(await projectFor(context, args.project), args);
    return {
      ok: true,
      ...trace,
      next: "Pass span_id to read a clipped span whole; then record a note or a skip with trace_note.",
    };
  },
});

const traceNote = defineTool({
  name: "trace_note",
  description:
    "Open coding: after reading traces, record the first thing that went wrong in each, or skip it. Warns of vague notes and of quotes that are not in the trace, and says when more reading stops finding anything new.",
  input: schemas.noteInput,
  output: schemas.noteOutput,
  annotations: REPLACES,
  cli: { render: async (result) => (await readable()).noteText(result) },
  async run({ notes, reviewer, project }, context) {
    const { takeNotes } = await import("../../src/traces/coding/notes.ts");
    const result = takeNotes(await projectFor(context, project), notes, authorOf(context, reviewer));
    return {
      ...result,
      next: result.saturation.reached
        ? "Call trace_code to group the notes."
        : "Read on; trace_sample gives more traces.",
    };
  },
});

const traceCode = defineTool({
  name: "trace_code",
  description:
    "Axial coding: turn notes into failure categories. With no arguments it gives the unlabelled notes in groups of similar ones. Then set a taxonomy and label traces, spans or sessions. Reports gaps and overlaps.",
  input: schemas.codeInput,
  output: schemas.codeOutput,
  annotations: REPLACES,
  paged: ["uncoded"],
  cli: { render: async (result) => (await readable()).codeText(result) },
  async run(args, context) {
    const { applyCoding, loadTaxonomy } = await import("../../src/traces/coding/labels.ts");
    const taxonomy = args.taxonomy === undefined ? undefined : loadTaxonomy(context.workspace, args.taxonomy);
    const result = applyCoding(
      await projectFor(context, args.project),
      { ...args, taxonomy },
      authorOf(context, args.reviewer),
    );
    const next = result.uncoded.length
      ? "Name each group's cause and label its traces; for a further page, pass cursor without labels or rename."
      : "Call trace_report for the counts.";
    return { ...result, next };
  },
});

const traceReport = defineTool({
  name: "trace_report",
  description:
    "Count what is stored, to say what to fix first: traces, tokens, failure categories with intervals and examples, saturation, agreement between reviewers, and the steps at which errors begin.",
  input: schemas.reportInput,
  output: schemas.reportOutput,
  annotations: REPLACES,
  paged: ["categories", "transitions", "other_labels"],
  cli: { render: async (result) => (await readable()).reportText(result) },
  async run(args, context) {
    const { reportTraces } = await import("../../src/traces/report/report.ts");
    return { ok: true, ...(await reportTraces(context, args)) };
  },
});

const traceExport = defineTool({
  name: "trace_export",
  description:
    "Take traces out. jsonl keeps notes and labels and imports again; otlp suits other tools; dataset makes rows for eval_run with the labels as a column; phoenix sends notes and labels to PHOENIX_HOST.",
  input: schemas.exportInput,
  output: schemas.exportOutput,
  annotations: { ...REPLACES, openWorldHint: true },
  cli: { positional: "format", render: async (result) => (await readable()).exportText(result) },
  run: async (args, context) => (await import("../../src/traces/export/export.ts")).exportTraces(context, args),
});

export const traces: Toolset = {
  name: "traces",
  purpose: "Import LLM traces, note their failures and count them",
  skill: "trace-coding",
  tools: [traceImport, traceSample, traceRead, traceNote, traceCode, traceReport, traceExport],
  commands: [
    {
      usage: "trace collect",
      description: "Receive live traces over OTLP/HTTP on loopback",
      options: {
        "--port <number>": "Default: 4318; 0 takes any free port",
        "--project <name>": "The project to store them in",
      },
      run: async (call) => (await servers()).collect(call),
    },
    {
      usage: "trace review",
      description: "Read, note and label traces in a browser",
      options: {
        "--reviewer <name>": "Default: your user name",
        "--project <name>": "The project to review",
        "--strategy <name>": "diverse (default), random, recent or outliers",
        "--seed <number>": "Reviewers with one seed get the same traces",
        "--search <words>": "Only traces with these words",
        "--label <name>": "Only traces with this label",
        "--since <time>": "A date, or an age such as 24h",
        "--recheck": "Only traces that others have reviewed, to measure agreement",
        "--uncoded": "Go through the traces that have notes and no label",
        "--port <number>": "Default: any free port",
      },
      run: async (call) => (await servers()).review(call),
    },
  ],
};
