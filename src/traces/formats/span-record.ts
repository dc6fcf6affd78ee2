import { isObject, type JsonObject } from "../../base/data/json.ts";
import { objectOf, textOf } from "../../base/data/values.ts";
import { KIND_KEY } from "../model/conventions.ts";
import { requireId, toParentId } from "../model/ids.ts";
import { BadRecord, type Origin, type Span, type SpanEvent, toStatus } from "../model/span.ts";
import { MICROSECOND, toNanoseconds } from "../model/time.ts";
import { firstOf, isPresent, objectsIn, quoted } from "../model/values.ts";
import { plainAttributes, toOtelKind } from "../otlp/decode.ts";
import { fieldsOf } from "./fields.ts";
import type { Format, Sink } from "./format.ts";
import { readAnnotation } from "./phoenix-annotations.ts";
import { structuredCell } from "./python-literal.ts";

const ATTRIBUTE_COLUMN = /^attributes\./i;
const TOKEN_COUNT = /token_count\.\w+$|usage\.\w*tokens$/i;
/** These hold a user's own data, whose keys must not become attribute names. */
const KEPT_WHOLE = /^(?:metadata|input|output)\.|\.(?:value|messages|content|arguments|parameters|result|json_schema)$/;
const ISO_DURATION = /^PT(?:([\d.]+)H)?(?:([\d.]+)M)?(?:([\d.]+)S)?$/;

function flattenInto(attributes: JsonObject, key: string, value: unknown): void {
  const nested = isObject(value) || (Array.isArray(value) && value.some(isObject));
  if (nested && !KEPT_WHOLE.test(key))
    for (const [name, item] of Object.entries(value as object)) flattenInto(attributes, `${key}.${name}`, item);
  else if (value !== null && key !== "__proto__") attributes[key] = value;
}

function flatAttributes(given: unknown): JsonObject {
  const attributes: JsonObject = {};
  const plain = plainAttributes(structuredCell(given));
  for (const key in plain) flattenInto(attributes, key, plain[key]);
  return attributes;
}

/** A spreadsheet may have written 2200 as "2,200" or "2.200", and a guess could be wrong by a thousand. */
function countIn(column: string, cell: unknown): unknown {
  if (typeof cell !== "string" || !/\p{N}/u.test(cell)) return cell;
  if (/^\s*\d+(?:\.0)?\s*$/.test(cell)) return Number(cell);
  throw new BadRecord(`expected plain digits in ${column}, got ${quoted(cell)}`);
}

/** A dataframe has one column per attribute, and in CSV each cell is text. */
function addColumns(attributes: JsonObject, record: JsonObject): void {
  for (const column in record) {
    if (!ATTRIBUTE_COLUMN.test(column) || !isPresent(record[column])) continue;
    const key = (column.startsWith("a") ? column : column.toLowerCase()).replace(ATTRIBUTE_COLUMN, "");
    const value = TOKEN_COUNT.test(key) ? countIn(column, record[column]) : record[column];
    flattenInto(attributes, key, KEPT_WHOLE.test(key) ? value : structuredCell(value));
  }
}

function idsOf(fields: JsonObject): { traceId: unknown; spanId: unknown } {
  const context = fieldsOf(structuredCell(fields.context ?? fields.spancontext));
  return {
    traceId: context.traceid ?? fields.contexttraceid ?? fields.traceid,
    spanId: context.spanid ?? fields.contextspanid ?? fields.spanid ?? fields.id,
  };
}

function parentOf(fields: JsonObject): unknown {
  const parent =
    firstOf(fields, ["parentid", "parentspanid", "parentspancontext", "parent"]) ?? objectsIn(fields.references)[0];
  return isObject(parent) ? fieldsOf(parent).spanid : parent;
}

/** A bare number is in microseconds, as the JavaScript console exporter, Zipkin and Jaeger write it. */
function durationOf({ duration, spanname }: JsonObject): bigint {
  const iso = ISO_DURATION.exec(textOf(duration));
  if (iso) return BigInt(Math.round(iso.slice(1).reduce((sum, part) => sum * 60 + Number(part ?? 0), 0) * 1e9));
  // The ClickHouse exporter, which alone has SpanName, counts nanoseconds.
  return toNanoseconds(duration, spanname ? 1n : MICROSECOND) ?? 0n;
}

function toEvent(event: JsonObject, spanStart: bigint): SpanEvent {
  const fields = fieldsOf(event);
  const time = toNanoseconds(fields.timeunixnano, 1n) ?? toNanoseconds(fields.timestamp ?? fields.time);
  return {
    name: textOf(fields.name),
    time_ns: String(time ?? spanStart),
    attributes: flatAttributes(fields.attributes),
  };
}

function originOf(fields: JsonObject): Origin | undefined {
  const scope = fieldsOf(fields.instrumentationscope ?? fields.instrumentationlibrary ?? fields.scope);
  const held = fields.resourceattributes ?? fields.resource;
  if (!held && !scope.name) return undefined;
  return {
    resource: flatAttributes(fieldsOf(held).attributes ?? held),
    scope: scope.name ? { name: textOf(scope.name), version: textOf(scope.version) || undefined } : undefined,
  };
}

function toSpan(record: JsonObject, fields: JsonObject): Span {
  const { traceId, spanId } = idsOf(fields);
  const startNs =
    toNanoseconds(fields.starttimeunixnano, 1n) ?? toNanoseconds(fields.starttime ?? fields.timestamp) ?? 0n;
  const attributes = flatAttributes(fields.attributes ?? fields.spanattributes ?? fields.tags);
  addColumns(attributes, record);
  for (const side of ["input", "output"]) {
    const value = firstOf(fields, [side, `${side}s`, `attributes${side}value`]);
    if (value !== undefined) attributes[`${side}.value`] ??= textOf(value);
  }
  const kind = fields.spankind ?? fields.kind;
  const otelKind = toOtelKind(kind);
  if (typeof kind === "string" && !otelKind && !/UNKNOWN|UNSPECIFIED/i.test(kind)) attributes[KIND_KEY] ??= kind;
  const status = fieldsOf(fields.status);
  const code = firstOf(status, ["code", "statuscode"]) ?? firstOf(fields, ["statuscode", "statusstatuscode", "status"]);
  const events = objectsIn(structuredCell(fields.events)).map((event) => toEvent(event, startNs));
  return {
    traceId: requireId(traceId, "trace id"),
    spanId: requireId(spanId, "span id"),
    parentId: toParentId(parentOf(fields)),
    name: textOf(fields.name ?? fields.spanname ?? fields.operationname),
    startNs,
    endNs: toNanoseconds(fields.endtimeunixnano, 1n) ?? toNanoseconds(fields.endtime) ?? startNs + durationOf(fields),
    // Zipkin and Jaeger have no status but in their tags.
    status: toStatus(code ?? attributes["otel.status_code"] ?? (attributes.error ? "ERROR" : undefined)),
    statusMessage:
      textOf(status.message ?? status.description ?? fields.statusmessage ?? attributes["otel.status_description"]) ||
      undefined,
    attributes,
    events: events.length ? events : undefined,
    // The JavaScript SDK numbers kinds from 0, and OTLP from 1.
    otelKind: typeof kind === "string" || fields.starttimeunixnano ? otelKind : undefined,
    origin: originOf(fields),
  };
}

const annotationsIn = (record: JsonObject): JsonObject[] => [
  ...objectsIn(record.notes),
  ...objectsIn(record.annotations),
];

/** Reads one span with its notes and labels, and any spans nested in it. */
export function readSpanRecord(record: JsonObject, sink: Sink): void {
  const fields = fieldsOf(record);
  const span = toSpan(record, fields);
  sink.span(span);
  for (const annotation of annotationsIn(record))
    if (annotation.name) readAnnotation(annotation, { trace_id: span.traceId, span_id: span.spanId }, sink);
  for (const child of objectsIn(fields.childspans ?? fields.children)) sink.attempt(() => readSpanRecord(child, sink));
}

function isSpan(record: JsonObject): boolean {
  const fields = fieldsOf(record);
  const { traceId, spanId } = idsOf(fields);
  return Boolean(
    traceId && spanId && firstOf(fields, ["starttime", "starttimeunixnano", "timestamp", "attributes", "name"]),
  );
}

const open = (sink: Sink) => ({ read: (record: JsonObject) => readSpanRecord(record, sink) });

/** One span per record, as SDKs and file exporters write them. */
export const spanRecords: Format = { name: "spans", matches: isSpan, open };

/** Phoenix's REST pages and downloads have the same shape, with OpenInference's kind beside the attributes. */
export const phoenixSpans: Format = {
  name: "phoenix",
  matches: (record) => "span_kind" in record && isObject(record.context),
  open,
};

export const phoenixDataframe: Format = {
  name: "phoenix-dataframe",
  matches: (record) => "context.trace_id" in record,
  open,
};

/** One trace per record with its spans in a list, as `px`, Jaeger and several data sets write them. */
function traceRecords(name: string, matches: Format["matches"]): Format {
  const read = (record: JsonObject, sink: Sink): void => {
    const traceId = fieldsOf(record).traceid;
    for (const span of objectsIn(record.spans)) sink.attempt(() => readSpanRecord({ traceId, ...span }, sink));
    for (const annotation of annotationsIn(record))
      readAnnotation(annotation, { trace_id: requireId(traceId, "trace id") }, sink);
  };
  return { name, matches, open: (sink) => ({ read: (record) => read(record, sink) }) };
}

const firstSpan = (record: JsonObject): JsonObject => objectOf(Array.isArray(record.spans) && record.spans[0]);

export const pxTraces = traceRecords("px", (record) => "traceId" in record && phoenixSpans.matches(firstSpan(record)));

export const spanLists = traceRecords(
  "span-lists",
  (record) => Array.isArray(record.spans) && isSpan({ traceId: fieldsOf(record).traceid, ...firstSpan(record) }),
);

export const mlflow: Format = {
  name: "mlflow",
  matches: (record) => isObject(record.info) && spanLists.matches(objectOf(record.data)),
  open: (sink) => ({ read: (record) => spanLists.open(sink).read(objectOf(record.data)) }),
};
