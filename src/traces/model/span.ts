import type { JsonObject } from "../../base/data/json.ts";

export type Status = "OK" | "ERROR" | "UNSET";

export interface SpanEvent {
  name: string;
  /** Decimal nanoseconds since 1970. */
  time_ns: string;
  attributes: JsonObject;
}

interface SpanLink {
  trace_id: string;
  span_id: string;
  attributes: JsonObject;
}

/** The process and the instrumentation that made a span. Spans of one batch share the object. */
export interface Origin {
  resource: JsonObject;
  scope?: { name: string; version?: string };
}

/** What every format is read into. Formats without attributes of their own get OpenInference's. */
export interface Span {
  traceId: string;
  spanId: string;
  parentId: string | null;
  name: string;
  startNs: bigint;
  endNs: bigint;
  status: Status;
  statusMessage?: string;
  /** Flat, with dotted keys, as in `llm.input_messages.0.message.role`. */
  attributes: JsonObject;
  events?: SpanEvent[];
  links?: SpanLink[];
  /** OTLP's number for internal, server, client, producer or consumer. */
  otelKind?: number;
  origin?: Origin;
}

/** Why one record or span cannot be read. Its neighbours still can. */
export class BadRecord extends Error {}

/** OTLP's numbers, its enum names, and the words of other exporters. */
export function toStatus(code: unknown): Status {
  if (code === undefined || code === 0) return "UNSET";
  const word = String(code).toUpperCase();
  if (word === "2" || word.endsWith("ERROR")) return "ERROR";
  return word === "1" || word.endsWith("OK") || word === "SUCCESS" ? "OK" : "UNSET";
}
