import { isObject, type JsonObject } from "../../base/data/json.ts";
import { objectOf, textOf } from "../../base/data/values.ts";
import { requireId, toId, toParentId } from "../model/ids.ts";
import { BadRecord, type Origin, type Span, toStatus } from "../model/span.ts";
import { toNanoseconds } from "../model/time.ts";
import { firstOf, objectsIn, quoted } from "../model/values.ts";

export const RESOURCE_LISTS = ["resourceSpans", "resource_spans", "batches"];
export const SCOPE_LISTS = [
  "scopeSpans",
  "scope_spans",
  "instrumentationLibrarySpans",
  "instrumentation_library_spans",
];
export const SCOPE_KEYS = ["scope", "instrumentationLibrary", "instrumentation_library"];
const OTEL_KINDS = ["UNSPECIFIED", "INTERNAL", "SERVER", "CLIENT", "PRODUCER", "CONSUMER"];

function integerOf(value: unknown): unknown {
  if (Number.isSafeInteger(Number(value))) return Number(value);
  return /^-?\d+$/.test(String(value)) ? BigInt(String(value)) : value;
}

/** An AnyValue as plain data. What is plain already stays as it is. */
function plainValue(value: unknown): unknown {
  if (!isObject(value)) return value;
  const simple = value.stringValue ?? value.string_value ?? value.boolValue ?? value.bool_value;
  if (simple !== undefined && simple !== null) return simple;
  const integer = value.intValue ?? value.int_value;
  if (integer !== undefined && integer !== null) return integerOf(integer);
  const double = value.doubleValue ?? value.double_value;
  if (double !== undefined && double !== null) return Number.isFinite(Number(double)) ? Number(double) : String(double);
  const list = value.arrayValue ?? value.array_value;
  if (isObject(list)) return Array.isArray(list.values) ? list.values.map(plainValue) : [];
  const map = value.kvlistValue ?? value.kvlist_value;
  if (isObject(map)) return plainAttributes(map.values);
  const bytes = value.bytesValue ?? value.bytes_value;
  if (bytes) return bytes instanceof Uint8Array ? Buffer.from(bytes).toString("base64") : bytes;
  // Go's own exporter writes {Type, Value}.
  return value.Value ?? null;
}

/** A list of `{key, value}` as an object. */
export function plainAttributes(list: unknown): JsonObject {
  if (!Array.isArray(list)) return objectOf(list);
  const attributes: JsonObject = {};
  for (const pair of list) {
    const key = pair?.key ?? pair?.Key;
    if (typeof key === "string" && key !== "__proto__") attributes[key] = plainValue(pair.value ?? pair.Value);
  }
  return attributes;
}

/** Takes the number, or a name such as `SPAN_KIND_CLIENT` or `SpanKind.CLIENT`. */
export function toOtelKind(kind: unknown): number | undefined {
  if (typeof kind !== "string") return typeof kind === "number" && kind > 0 ? kind : undefined;
  const number = OTEL_KINDS.findIndex((name) => kind.toUpperCase().endsWith(name));
  return number > 0 ? number : undefined;
}

export function toOrigin(resource: unknown, scope: unknown): Origin {
  const { name, version } = objectOf(scope);
  return {
    resource: plainAttributes(objectOf(resource).attributes),
    scope: name ? { name: textOf(name), version: textOf(version) || undefined } : undefined,
  };
}

export function decodeSpan(span: unknown, origin?: Origin): Span {
  if (!isObject(span)) throw new BadRecord(`expected a span, got ${quoted(span)}`);
  const startNs = toNanoseconds(span.startTimeUnixNano ?? span.start_time_unix_nano, 1n) ?? 0n;
  const status = isObject(span.status) ? span.status : { code: span.status };
  const events = objectsIn(span.events).map((event) => ({
    name: textOf(event.name),
    time_ns: String(toNanoseconds(event.timeUnixNano ?? event.time_unix_nano, 1n) ?? startNs),
    attributes: plainAttributes(event.attributes),
  }));
  const links = objectsIn(span.links).map((link) => ({
    trace_id: toId(link.traceId ?? link.trace_id) ?? "",
    span_id: toId(link.spanId ?? link.span_id) ?? "",
    attributes: plainAttributes(link.attributes),
  }));
  return {
    traceId: requireId(span.traceId ?? span.trace_id, "trace id"),
    spanId: requireId(span.spanId ?? span.span_id, "span id"),
    parentId: toParentId(span.parentSpanId ?? span.parent_span_id),
    name: textOf(span.name),
    startNs,
    endNs: toNanoseconds(span.endTimeUnixNano ?? span.end_time_unix_nano, 1n) || startNs,
    status: toStatus(status.code),
    statusMessage: textOf(status.message) || undefined,
    attributes: plainAttributes(span.attributes),
    events: events.length ? events : undefined,
    links: links.length ? links : undefined,
    otelKind: toOtelKind(span.kind),
    origin,
  };
}

function listAt(parent: unknown, keys: readonly string[]): unknown[] {
  const list = isObject(parent) ? (firstOf(parent, keys) ?? []) : parent;
  if (isObject(parent) && Array.isArray(list)) return list;
  throw new BadRecord(`expected an object with a list "${keys[0]}", got ${quoted(list)}`);
}

/** The spans of an export request, not yet decoded, so that a bad one can be refused alone. */
export function* spansInRequest(request: unknown): Generator<[span: unknown, origin: Origin]> {
  for (const group of listAt(request, RESOURCE_LISTS)) {
    for (const scoped of listAt(group, SCOPE_LISTS)) {
      const origin = toOrigin(objectOf(group).resource, firstOf(objectOf(scoped), SCOPE_KEYS));
      for (const span of listAt(scoped, ["spans"])) yield [span, origin];
    }
  }
}
