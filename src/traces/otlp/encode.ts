import { groupBy } from "../../base/data/groups.ts";
import { isObject, type JsonObject } from "../../base/data/json.ts";
import { derivedId } from "../model/ids.ts";
import type { Span } from "../model/span.ts";

const STATUS_CODES = { UNSET: 0, OK: 1, ERROR: 2 };

/** OTLP takes only hex of a fixed length. A UUID has the digits of a trace id, and any other id is hashed. */
function validId(id: string, digits: 16 | 32): string {
  const bare = id.replaceAll("-", "");
  return bare.length === digits && /^[0-9a-f]+$/.test(bare) ? bare : derivedId(digits, id);
}

function anyValue(value: unknown): JsonObject {
  if (typeof value === "string") return { stringValue: value };
  if (typeof value === "boolean") return { boolValue: value };
  if (typeof value === "bigint" || Number.isSafeInteger(value)) return { intValue: String(value) };
  if (typeof value === "number") return { doubleValue: value };
  if (Array.isArray(value)) return { arrayValue: { values: value.map(anyValue) } };
  return isObject(value) ? { kvlistValue: { values: keyValues(value) } } : {};
}

const keyValues = (attributes: JsonObject): JsonObject[] =>
  Object.entries(attributes).map(([key, value]) => ({ key, value: anyValue(value) }));

function encodeSpan(span: Span): JsonObject {
  const [traceId, spanId] = [validId(span.traceId, 32), validId(span.spanId, 16)];
  const originalIds = {
    ...(traceId !== span.traceId && { "plumbline.trace_id": span.traceId }),
    ...(spanId !== span.spanId && { "plumbline.span_id": span.spanId }),
  };
  return {
    traceId,
    spanId,
    parentSpanId: span.parentId ? validId(span.parentId, 16) : undefined,
    name: span.name,
    kind: span.otelKind ?? 1,
    startTimeUnixNano: String(span.startNs),
    endTimeUnixNano: String(span.endNs),
    attributes: keyValues({ ...span.attributes, ...originalIds }),
    events: span.events?.map(({ name, time_ns, attributes }) => ({
      name,
      timeUnixNano: time_ns,
      attributes: keyValues(attributes),
    })),
    links: span.links?.map((link) => ({
      traceId: validId(link.trace_id, 32),
      spanId: validId(link.span_id, 16),
      attributes: keyValues(link.attributes),
    })),
    status: { code: STATUS_CODES[span.status], message: span.statusMessage },
  };
}

/** The items of `resourceSpans`, in OTLP's JSON. */
export function encodeResourceSpans(spans: readonly Span[]): JsonObject[] {
  return [...groupBy(spans, ({ origin }) => [origin])].map(([origin, own]) => ({
    resource: { attributes: keyValues(origin?.resource ?? {}) },
    scopeSpans: [{ scope: origin?.scope, spans: own.map(encodeSpan) }],
  }));
}
