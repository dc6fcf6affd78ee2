import type { JsonObject } from "../../base/data/json.ts";
import { objectOf, textOf } from "../../base/data/values.ts";
import { type Annotator, type Target, toTarget } from "../model/annotation.ts";
import { toId } from "../model/ids.ts";
import type { Span } from "../model/span.ts";
import { toIso, toNanoseconds } from "../model/time.ts";
import { numberOf, unwrapJson } from "../model/values.ts";
import type { Format, Sink } from "./format.ts";

/** Starts the identifier of what Plumbline has sent to Phoenix. The author's kind, name and a digest follow. */
export const OWN_IDENTIFIER = "plumbline:";
const OWN_AUTHOR = /^plumbline:(HUMAN|LLM|CODE):(.*):[0-9a-f]+$/s;
const IN_ATTRIBUTES = /^(trace\.)?annotations\.(\d+)\.annotation\.(.+)$/;

export const toAnnotator = (kind: unknown): Annotator => (kind === "LLM" || kind === "CODE" ? kind : "HUMAN");

export function timeOfWriting(value: unknown): string {
  const time = toNanoseconds(value);
  return time === undefined ? new Date().toISOString() : `${toIso(time).slice(0, 23)}Z`;
}

/** In Phoenix a note is an annotation named `note`, and an identifier is what tells two authors apart. */
export function readAnnotation(annotation: JsonObject, target: Partial<Target>, sink: Sink): void {
  const result = objectOf(annotation.result ?? annotation);
  const identifier = textOf(annotation.identifier);
  const [, ownKind, ownReviewer] = OWN_AUTHOR.exec(identifier) ?? [];
  const generated = identifier.startsWith("px-");
  const shared = {
    ...toTarget(target),
    reviewer: ownReviewer ?? (textOf(annotation.user_id) || (!generated && identifier) || "phoenix"),
    annotator_kind: toAnnotator(ownKind ?? annotation.annotator_kind),
    created_at: timeOfWriting(objectOf(unwrapJson(annotation.metadata)).written_at ?? annotation.created_at),
    identifier,
  };
  const [name, explanation] = [textOf(annotation.name), textOf(result.explanation).trim() || null];
  if (name !== "note")
    sink.label({
      ...shared,
      name,
      label: textOf(result.label) || null,
      score: numberOf(result.score) ?? null,
      explanation,
    });
  else if (explanation) sink.note({ ...shared, text: explanation });
}

/** Downloads from Phoenix's pages carry annotations as attributes. They are moved out of the span. */
export function extractAnnotations({ attributes, traceId, spanId }: Span, sink: Sink): void {
  if (!("annotations.0.annotation.name" in attributes || "trace.annotations.0.annotation.name" in attributes)) return;
  const found = new Map<string, JsonObject>();
  for (const [key, value] of Object.entries(attributes)) {
    const [, onTrace = "", index, field] = IN_ATTRIBUTES.exec(key) ?? [];
    if (!field) continue;
    found.set(onTrace + index, { ...found.get(onTrace + index), [field]: value });
    delete attributes[key];
  }
  for (const [place, annotation] of found)
    readAnnotation(annotation, { trace_id: traceId, span_id: place.startsWith("trace") ? "" : spanId }, sink);
}

export const targetOf = (annotation: JsonObject): Partial<Target> => ({
  trace_id: toId(annotation.trace_id),
  span_id: toId(annotation.span_id),
  session_id: textOf(annotation.session_id),
});

/** Items of the annotation pages of Phoenix's REST API. */
export const phoenixAnnotations: Format = {
  name: "phoenix-annotations",
  matches: (record) =>
    "annotator_kind" in record && "result" in record && Boolean(record.trace_id ?? record.span_id ?? record.session_id),
  open: (sink) => ({ read: (record) => readAnnotation(record, targetOf(record), sink) }),
};
