import { isObject, type JsonObject } from "../../base/data/json.ts";
import { objectOf, textOf } from "../../base/data/values.ts";
import { toTarget } from "../model/annotation.ts";
import { requireId, toParentId } from "../model/ids.ts";
import type { Span } from "../model/span.ts";
import { toNanoseconds } from "../model/time.ts";
import { firstOf, numberOf, objectsIn, unwrapJson } from "../model/values.ts";
import { attributesFor, fieldsOf } from "./fields.ts";
import type { Format, Sink } from "./format.ts";
import { timeOfWriting } from "./phoenix-annotations.ts";

const USAGE_KEYS = ["usage_metadata", "token_usage", "tokenUsage", "usage"];
const DEEPEST_USAGE = 6;

function findUsage(value: unknown, depth = 0): JsonObject | undefined {
  if (typeof value !== "object" || value === null || depth > DEEPEST_USAGE) return undefined;
  const own = firstOf(value as JsonObject, USAGE_KEYS);
  if (isObject(own)) return own;
  for (const item of Object.values(value)) {
    const usage = findUsage(item, depth + 1);
    if (usage) return usage;
  }
  return undefined;
}

/** `dotted_order` is the path from the root: a time and a run id for each level. */
const lineageOf = (run: JsonObject): string[] => textOf(run.dottedorder).match(/(?<=Z)[^.]+/g) ?? [];

function toSpan(run: JsonObject): Span {
  const type = textOf(run.runtype).toUpperCase();
  const [outputs, metadata] = [
    unwrapJson(run.outputs),
    objectOf(objectOf(unwrapJson(run.extra)).metadata ?? run.metadata),
  ];
  // A chain's outputs repeat the messages of earlier calls, and their usage with them.
  const usage = { ...fieldsOf(type === "LLM" ? findUsage([outputs, metadata]) : undefined) };
  const startNs = toNanoseconds(run.starttime) ?? 0n;
  const lineage = lineageOf(run);
  return {
    traceId: requireId(run.traceid ?? lineage[0] ?? run.id, "trace id"),
    spanId: requireId(run.id ?? run.runid, "run id"),
    parentId: toParentId(run.parentrunid ?? lineage.at(-2)),
    name: textOf(run.name),
    startNs,
    endNs: toNanoseconds(run.endtime) ?? startNs,
    status: run.error || run.status === "error" ? "ERROR" : run.endtime ? "OK" : "UNSET",
    statusMessage: textOf(run.error) || undefined,
    attributes: attributesFor({
      kind: ["LLM", "TOOL", "RETRIEVER", "EMBEDDING", "PROMPT"].includes(type) ? type : "CHAIN",
      input: run.inputs,
      output: outputs,
      model: type === "LLM" ? metadata.ls_model_name : undefined,
      inputTokens: numberOf(run.prompttokens) || (usage.inputtokens ?? usage.prompttokens),
      outputTokens: numberOf(run.completiontokens) || (usage.outputtokens ?? usage.completiontokens),
      // A run's own session_id is its project.
      session: firstOf(metadata, ["session_id", "thread_id", "conversation_id"]),
      metadata,
      tags: run.tags,
    }),
  };
}

function readRun(run: JsonObject, sink: Sink): void {
  const span = toSpan(run);
  sink.span(span);
  for (const [name, stats] of Object.entries(objectOf(unwrapJson(run.feedbackstats)))) {
    const { avg, values } = objectOf(stats);
    sink.label({
      ...toTarget({ trace_id: span.traceId, span_id: span.parentId ? span.spanId : "" }),
      reviewer: "langsmith",
      // The export does not say who gave the feedback.
      annotator_kind: "CODE",
      created_at: timeOfWriting(run.endtime),
      name,
      label: Object.keys(objectOf(values)).join(", ") || null,
      score: numberOf(avg) ?? null,
      explanation: null,
    });
  }
  for (const child of objectsIn(run.childruns))
    sink.attempt(() => readRun({ traceid: span.traceId, parentrunid: span.spanId, ...fieldsOf(child) }, sink));
}

/** Runs, flat or nested, whole or as the `post` and `patch` that the client sends for each. */
export const langsmith: Format = {
  name: "langsmith",
  matches: (record) => ["run_type", "runType", "dotted_order"].some((key) => key in record),
  tolerates: (record) => record.operation === "patch",
  open(sink) {
    const halves = new Map<unknown, JsonObject>();
    return {
      read(record) {
        const run = fieldsOf(record);
        if (!run.operation) return readRun(run, sink);
        const other = halves.get(run.id);
        if (!other || other.operation === run.operation) return void halves.set(run.id, { ...other, ...run });
        halves.delete(run.id);
        readRun(run.operation === "patch" ? { ...other, ...run } : { ...run, ...other }, sink);
      },
      end() {
        for (const run of halves.values()) sink.attempt(() => readRun(run, sink));
      },
    };
  },
};
