import { readJsonRecords } from "../../base/data/json-records.ts";
import type { JsonPath, SplitRule } from "../../base/data/json-splitter.ts";
import type { Origin } from "../model/span.ts";
import { quoted } from "../model/values.ts";
import { decodeSpan, RESOURCE_LISTS, SCOPE_KEYS, SCOPE_LISTS, toOrigin } from "../otlp/decode.ts";
import { RecordRouter } from "./records.ts";
import type { ImportWriter } from "./writer.ts";

const OTLP_DOCUMENT = new RegExp(`^[\\s[]*\\{\\s*"(?:${RESOURCE_LISTS.join("|")})"\\s*:\\s*\\[`);
const PAGE_DOCUMENT = /^\s*\{\s*"(data|runs|traces|items|results)"\s*:\s*\[/;

/** The part of a path inside one request, which may be an item of an outer array. */
const insideRequest = (path: JsonPath): JsonPath => (typeof path[0] === "number" ? path.slice(1) : path);

/** Opens a request down to `resourceSpans[i].scopeSpans[j].spans`, so that no more than a span is parsed at once. */
const splitOtlp: SplitRule = (path) => {
  const [resources, , scopes, , spans, index] = insideRequest(path);
  return (
    index === undefined &&
    (resources === undefined || RESOURCE_LISTS.includes(resources as string)) &&
    (scopes === undefined || SCOPE_LISTS.includes(scopes as string)) &&
    (spans === undefined || spans === "spans")
  );
};

/** Follows the pieces of a split request. Its resource and scope come before the spans that they belong to. */
function otlpPieceReader(importWriter: ImportWriter): (path: JsonPath, value: unknown) => void {
  const origin: { group?: string; scoped?: string; resource?: unknown; scope?: unknown; built?: Origin } = {};
  return (path, value) => {
    const inner = insideRequest(path);
    const group = `${path[0]} ${inner[1]}`;
    const scoped = `${group} ${inner[3]}`;
    if (group !== origin.group) Object.assign(origin, { group, resource: undefined });
    if (scoped !== origin.scoped) Object.assign(origin, { scoped, scope: undefined, built: undefined });
    if (inner[2] === "resource") origin.resource = value;
    else if (SCOPE_KEYS.includes(inner[4] as string)) Object.assign(origin, { scope: value, built: undefined });
    else if (inner.length === 2 || inner.length === 4)
      importWriter.reject(`expected an object in "${inner.at(-2)}", got ${quoted(value)}`);
    else if (inner.length === 6) {
      origin.built ??= toOrigin(origin.resource, origin.scope);
      importWriter.attempt(() => importWriter.span(decodeSpan(value, origin.built)));
    }
  };
}

/** Reads JSON lines, an array or one document, of any size. `head` is the start of the file's text. */
export async function importJson(path: string, head: string, importWriter: ImportWriter): Promise<void> {
  const isOtlp = OTLP_DOCUMENT.test(head);
  const listKey = PAGE_DOCUMENT.exec(head)?.[1];
  const splitPage: SplitRule = (at) => at.length === 0 || (at.length === 1 && at[0] === listKey);
  const router = new RecordRouter(importWriter);
  const readPiece = otlpPieceReader(importWriter);
  // Pieces bypass the router, which learns the format from an empty request.
  if (isOtlp) router.take({ line: 1, value: { resourceSpans: [] } });
  for await (const records of readJsonRecords(
    path,
    importWriter.file,
    isOtlp ? splitOtlp : listKey ? splitPage : undefined,
  )) {
    for (const record of records) {
      importWriter.line = record.line;
      if (record.error !== undefined || record.path.length === 0) router.take(record);
      else if (isOtlp) readPiece(record.path, record.value);
      else if (!listKey || record.path.length === 2) router.take(record);
    }
    await importWriter.pause();
  }
  router.end();
}
