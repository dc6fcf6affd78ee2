import { isObject, type JsonObject } from "../../base/data/json.ts";
import { lookupTable } from "../../base/data/lookup.ts";
import { textOf } from "../../base/data/values.ts";
import { toTarget } from "../model/annotation.ts";
import { requireId, toId, toParentId } from "../model/ids.ts";
import type { Span } from "../model/span.ts";
import { toNanoseconds } from "../model/time.ts";
import { firstOf, numberOf, objectsIn, unwrapJson } from "../model/values.ts";
import { attributesFor, fieldsOf } from "./fields.ts";
import type { Format, Sink } from "./format.ts";
import { timeOfWriting } from "./phoenix-annotations.ts";

const TYPES = /^(?:SPAN|EVENT|GENERATION|AGENT|TOOL|CHAIN|RETRIEVER|EVALUATOR|EMBEDDING|GUARDRAIL)$/;
const KINDS = lookupTable<string>({ GENERATION: "LLM", SPAN: "CHAIN", EVENT: "CHAIN" });
const ANNOTATORS = { ANNOTATION: "HUMAN", EVAL: "LLM", API: "CODE" } as const;

const isObservation = (fields: JsonObject): boolean =>
  TYPES.test(textOf(fields.type)) && "traceid" in fields && "starttime" in fields;
const isScore = (fields: JsonObject): boolean => "datatype" in fields && textOf(fields.source) in ANNOTATORS;
const isTrace = (fields: JsonObject): boolean =>
  "id" in fields &&
  (Array.isArray(fields.observations) || ("timestamp" in fields && ("htmlpath" in fields || "bookmarked" in fields)));

function tokens(fields: JsonObject, side: "input" | "output", alias: string): unknown {
  const counts = [fieldsOf(unwrapJson(fields.usagedetails)), fieldsOf(unwrapJson(fields.usage))];
  const stated = counts.map((usage) => firstOf(usage, [side, `${side}tokens`, alias]));
  return [...stated, fields[`${side}usage`], fields[alias]].find((count) => numberOf(count) !== undefined);
}

/** The root takes over what only the trace holds. */
function toSpan(fields: JsonObject, trace: JsonObject, isRoot: boolean): Span {
  const own = isRoot ? { ...trace, ...fields } : fields;
  const startNs = toNanoseconds(fields.starttime ?? trace.timestamp) ?? 0n;
  const type = textOf(fields.type) || "SPAN";
  return {
    traceId: requireId(fields.traceid ?? trace.id, "trace id"),
    spanId: requireId(fields.id, "observation id"),
    parentId: toParentId(fields.parentobservationid),
    name: textOf(own.name) || type.toLowerCase(),
    startNs,
    endNs: toNanoseconds(fields.endtime) ?? startNs,
    status: fields.level === "ERROR" ? "ERROR" : "UNSET",
    statusMessage: textOf(fields.statusmessage) || undefined,
    attributes: attributesFor({
      kind: KINDS[type] ?? type,
      input: unwrapJson(own.input),
      output: unwrapJson(own.output),
      model: fields.model ?? fields.providedmodelname,
      inputTokens: tokens(fields, "input", "prompttokens"),
      outputTokens: tokens(fields, "output", "completiontokens"),
      session: fields.sessionid ?? trace.sessionid,
      user: own.userid,
      metadata: own.metadata,
      tags: own.tags,
    }),
  };
}

function readScore(score: JsonObject, trace: JsonObject, sink: Sink): void {
  sink.label({
    ...toTarget({
      trace_id: toId(score.traceid ?? trace.id),
      span_id: toId(score.observationid),
      session_id: textOf(score.sessionid),
    }),
    reviewer: textOf(score.authoruserid) || "langfuse",
    annotator_kind: ANNOTATORS[score.source as keyof typeof ANNOTATORS] ?? "CODE",
    created_at: timeOfWriting(score.timestamp),
    name: textOf(score.name),
    label: textOf(score.stringvalue) || null,
    score: numberOf(score.value) ?? null,
    explanation: textOf(score.comment) || null,
  });
}

function readTrace(trace: JsonObject, beside: unknown, sink: Sink): void {
  // A download lists the observations twice, once without their content.
  const observations = new Map<unknown, JsonObject>();
  for (const fields of [...objectsIn(trace.observations), ...objectsIn(beside)].map(fieldsOf))
    observations.set(fields.id, { ...observations.get(fields.id), ...fields });
  if (observations.size === 0) observations.set(trace.id, { id: trace.id });
  const tops = [...observations.values()].filter((fields) => !observations.has(fields.parentobservationid));
  for (const fields of observations.values())
    sink.attempt(() => sink.span(toSpan(fields, trace, tops.length === 1 && fields === tops[0])));
  for (const score of objectsIn(trace.scores)) sink.attempt(() => readScore(fieldsOf(score), trace, sink));
}

/** Traces from the API or a download, and the rows of batch exports: traces, observations or scores. */
export const langfuse: Format = {
  name: "langfuse",
  matches(record) {
    const fields = fieldsOf(record);
    return (
      isObservation(fields) ||
      isScore(fields) ||
      isTrace(isObject(record.trace) ? { ...fields, ...fieldsOf(record.trace) } : fields)
    );
  },
  open: (sink) => ({
    read(record) {
      const fields = fieldsOf(record);
      if (isObservation(fields)) sink.span(toSpan(fields, {}, true));
      else if (isScore(fields)) readScore(fields, {}, sink);
      else if (isObject(record.trace))
        readTrace({ scores: record.scores, ...fieldsOf(record.trace) }, record.observations, sink);
      else readTrace(fields, undefined, sink);
    },
  }),
};
