import { type JsonObject, stringifyJson } from "../../base/data/json.ts";
import { textOf } from "../../base/data/values.ts";
import { toNanoseconds } from "../model/time.ts";
import { attributesFor } from "./fields.ts";
import { contentIds, FlatTrace } from "./flat-trace.ts";
import type { Format, Sink } from "./format.ts";

function addModelCall(trace: FlatTrace, line: JsonObject): void {
  const model = line.response_model ?? line.request_model;
  const span = trace.add(
    trace.spans.length,
    textOf(line.request_model ?? model) || "llm",
    toNanoseconds(line.started_at),
  );
  trace.extend(span, toNanoseconds(line.ended_at));
  const {
    input_messages: input,
    output_messages: output,
    input_tokens: inputTokens,
    output_tokens: outputTokens,
  } = line;
  span.attributes = attributesFor({ kind: "LLM", model, input, output, inputTokens, outputTokens });
  if (line.error_type) Object.assign(span, { status: "ERROR", statusMessage: textOf(line.error_type) });
}

function readRun(lines: readonly JsonObject[], traceId: string, sink: Sink): void {
  const times = lines.map((line) => toNanoseconds(line.started_at ?? line.captured_at));
  const trace = new FlatTrace(traceId, "run", times.find(Boolean));
  for (const [at, line] of lines.entries()) {
    if (line.type === "wrap") {
      const metadata = { purpose: line.purpose, description: line.description };
      trace.add(at, textOf(line.name), times[at]).attributes = attributesFor({
        kind: "CHAIN",
        output: line.data,
        metadata,
      });
    } else if (line.type !== "kwargs") addModelCall(trace, line);
  }
  const outputs = lines.filter(({ purpose }) => purpose === "output");
  trace.root.attributes = attributesFor({
    kind: "AGENT",
    input: lines.find(({ type }) => type === "kwargs")?.value,
    output: outputs.length > 1 ? Object.fromEntries(outputs.map(({ name, data }) => [name, data])) : outputs[0]?.data,
  });
  for (const span of trace.spans) sink.span(span);
}

/** The trace of one run of an app, as pixie and `eval_capture` write it. A `kwargs` line starts a run. */
export const pixie: Format = {
  name: "pixie",
  matches: ({ type }) => type === "kwargs" || type === "wrap" || type === "llm_span" || type === "llm_span_trace",
  open(sink) {
    const idFor = contentIds();
    const lines: JsonObject[] = [];
    function end(): void {
      const run = lines.splice(0);
      if (run.length > 0) sink.attempt(() => readRun(run, idFor(stringifyJson(run)), sink));
    }
    return {
      read(line) {
        if (line.type === "kwargs") end();
        lines.push(line);
      },
      end,
    };
  },
};
