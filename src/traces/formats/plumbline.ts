import type { JsonObject } from "../../base/data/json.ts";
import { objectOf, textOf } from "../../base/data/values.ts";
import { Failure } from "../../base/errors/failure.ts";
import { CATEGORY, type Label, type Note, shown, toTarget } from "../model/annotation.ts";
import { requireId, toParentId } from "../model/ids.ts";
import { BadRecord, type Origin, type Span, toStatus } from "../model/span.ts";
import { toNanoseconds } from "../model/time.ts";
import { numberOf, objectsIn, quoted } from "../model/values.ts";
import type { Format, Sink } from "./format.ts";
import { targetOf, timeOfWriting, toAnnotator } from "./phoenix-annotations.ts";

const VERSION = 1;

/** Every line names its kind under the key `plumbline`, so any part of a file can be imported alone. */
export const toLine = {
  header: (taxonomy: string | null): JsonObject => ({ plumbline: "header", version: VERSION, taxonomy }),
  note: (note: Note): JsonObject => ({ plumbline: note.text === null ? "skip" : "note", ...shown(note) }),
  label: (label: Label): JsonObject => ({
    plumbline: "label",
    ...shown(label),
    identifier: label.identifier ?? undefined,
  }),
  span: (span: Span): JsonObject => ({
    plumbline: "span",
    trace_id: span.traceId,
    span_id: span.spanId,
    parent_id: span.parentId,
    name: span.name,
    start_ns: String(span.startNs),
    end_ns: String(span.endNs),
    status: span.status,
    status_message: span.statusMessage,
    otel_kind: span.otelKind,
    attributes: span.attributes,
    events: span.events,
    links: span.links,
    ...span.origin,
  }),
};

function toSpan(line: JsonObject): Span {
  const startNs = toNanoseconds(line.start_ns, 1n) ?? 0n;
  const events = objectsIn(line.events).map(({ name, time_ns, attributes }) => ({
    name: textOf(name),
    time_ns: String(toNanoseconds(time_ns, 1n) ?? startNs),
    attributes: objectOf(attributes),
  }));
  const links = objectsIn(line.links).map(({ trace_id, span_id, attributes }) => ({
    trace_id: textOf(trace_id),
    span_id: textOf(span_id),
    attributes: objectOf(attributes),
  }));
  return {
    traceId: requireId(line.trace_id, "trace id"),
    spanId: requireId(line.span_id, "span id"),
    parentId: toParentId(line.parent_id),
    name: textOf(line.name),
    startNs,
    endNs: toNanoseconds(line.end_ns, 1n) ?? startNs,
    status: toStatus(line.status),
    statusMessage: textOf(line.status_message) || undefined,
    otelKind: numberOf(line.otel_kind),
    attributes: objectOf(line.attributes),
    events: events.length ? events : undefined,
    links: links.length ? links : undefined,
    origin: line.resource ? { resource: objectOf(line.resource), scope: line.scope as Origin["scope"] } : undefined,
  };
}

function readHeader({ version, taxonomy }: JsonObject, sink: Sink): void {
  if (Number(version) > VERSION)
    throw new Failure(
      "newer_format",
      `The export has format ${version}, and this Plumbline reads up to ${VERSION}.`,
      "Upgrade.",
    );
  if (taxonomy) sink.taxonomy(textOf(taxonomy));
}

function readLine(line: JsonObject, sink: Sink): void {
  const shared = () => ({
    ...toTarget(targetOf(line)),
    reviewer: textOf(line.reviewer) || "import",
    annotator_kind: toAnnotator(line.annotator_kind),
    created_at: timeOfWriting(line.created_at),
    identifier: typeof line.identifier === "string" ? line.identifier : null,
  });
  const optional = (key: string): string | null => textOf(line[key]) || null;
  if (line.plumbline === "span") sink.span(toSpan(line));
  else if (line.plumbline === "header") readHeader(line, sink);
  else if (line.plumbline === "skip") sink.note({ ...shared(), text: null });
  else if (line.plumbline === "note" && line.text) sink.note({ ...shared(), text: optional("text") });
  else if (line.plumbline === "label") {
    const values = {
      label: optional("label"),
      score: numberOf(line.score) ?? null,
      explanation: optional("explanation"),
    };
    sink.label({ ...shared(), name: optional("name") ?? CATEGORY, ...values });
  } else throw new BadRecord(`expected a header, span, note with text, skip or label, got ${quoted(line)}`);
}

export const plumbline: Format = {
  name: "plumbline",
  matches: (line) => typeof line.plumbline === "string",
  open: (sink) => ({ read: (line) => readLine(line, sink) }),
};
