import type { Context } from "../../base/call/context.ts";
import { stringifyJson } from "../../base/data/json.ts";
import { Failure, invalidArgument } from "../../base/errors/failure.ts";
import { claimOutput } from "../../base/workspace/output.ts";
import { toLine } from "../formats/plumbline.ts";
import { encodeResourceSpans } from "../otlp/encode.ts";
import { pushToPhoenix } from "../phoenix/push.ts";
import { type FilterArguments, toFilter } from "../reading/filter.ts";
import { type Annotations, allAnnotations, annotationsOn, storedTaxonomy } from "../store/annotations.ts";
import { existingProject, type Project } from "../store/project.ts";
import { readSpans, type TraceRow, traceAt } from "../store/read-traces.ts";
import { SpanWriter } from "../store/write-spans.ts";
import { datasetRow } from "./dataset.ts";

export interface ExportRequest extends FilterArguments {
  format: "jsonl" | "otlp" | "dataset" | "phoenix";
  output?: string;
  overwrite?: boolean;
  project?: string;
  phoenix_project?: string;
}

const FILES = {
  jsonl: { name: "traces.jsonl", endings: [".jsonl"] },
  otlp: { name: "traces.otlp.jsonl", endings: [".jsonl", ".json"] },
  dataset: { name: "trace-dataset.jsonl", endings: [".jsonl"] },
};

const line = (value: unknown): string => `${stringifyJson(value)}\n`;

async function* eachTrace(context: Context, project: Project, ids: readonly number[]): AsyncGenerator<TraceRow> {
  for (const [at, id] of ids.entries()) {
    yield traceAt(project, id);
    context.progress(at + 1, ids.length, "traces");
    await context.yieldToEventLoop();
  }
}

/** In the order of their writing, which the saturation curve rests on. */
function annotationsOf(project: Project, ids: readonly number[]): Annotations {
  const among = "FROM traces WHERE id IN (SELECT value FROM json_each(?))";
  const [traces, sessions] = ["trace_id", "session_id"].map(
    (column) => new Set(project.column(`SELECT ${column} ${among}`, JSON.stringify(ids))),
  );
  const { notes, labels } = allAnnotations(project);
  const belongs = (target: { trace_id: string; session_id: string }) =>
    traces?.has(target.trace_id) || sessions?.has(target.session_id);
  return { notes: notes.filter(belongs), labels: labels.filter(belongs) };
}

async function* ownFormat(
  project: Project,
  traces: AsyncIterable<TraceRow>,
  { notes, labels }: Annotations,
): AsyncGenerator<string> {
  yield line(toLine.header(storedTaxonomy(project)));
  for await (const trace of traces) yield readSpans(project, trace).map(toLine.span).map(line).join("");
  yield* notes.map(toLine.note).map(line);
  yield* labels.map(toLine.label).map(line);
}

/** A request per trace and line, as the Collector writes and reads them, or one request for all. */
async function* otlp(project: Project, traces: AsyncIterable<TraceRow>, oneDocument: boolean): AsyncGenerator<string> {
  let separator = "";
  if (oneDocument) yield '{"resourceSpans":[';
  for await (const trace of traces) {
    const resourceSpans = encodeResourceSpans(readSpans(project, trace));
    yield oneDocument ? separator + stringifyJson(resourceSpans).slice(1, -1) : line({ resourceSpans });
    separator = ",";
  }
  if (oneDocument) yield "]}\n";
}

async function* dataset(project: Project, traces: AsyncIterable<TraceRow>): AsyncGenerator<string> {
  for await (const trace of traces) yield line(datasetRow(readSpans(project, trace), annotationsOn(project, trace)));
}

export async function exportTraces(context: Context, request: ExportRequest) {
  const { format } = request;
  const misplaced = format === "phoenix" ? request.output && "output" : request.phoenix_project && "phoenix_project";
  if (misplaced) throw invalidArgument(`The format ${format} takes no ${misplaced}.`);
  const project = existingProject(context.workspace, request.project);
  await new SpanWriter(context, project).refresh();
  const { where, parameters } = await toFilter(context, project, request);
  const ids = project.column<number>(`SELECT id FROM traces WHERE ${where} ORDER BY id`, parameters);
  if (ids.length === 0)
    throw new Failure("no_traces", "No trace matches, so nothing was exported.", "trace_report counts the labels.");
  if (format === "phoenix")
    return pushToPhoenix(context, project, ids, annotationsOf(project, ids), request.phoenix_project);

  const { name, endings } = FILES[format];
  const output = await claimOutput(context.workspace, { ...request, output: request.output ?? name }, endings);
  const traces = eachTrace(context, project, ids);
  if (format === "jsonl") await output.write(ownFormat(project, traces, annotationsOf(project, ids)));
  else
    await output.write(format === "otlp" ? otlp(project, traces, output.ending === ".json") : dataset(project, traces));
  return { ok: true, traces: ids.length, output: output.path };
}
