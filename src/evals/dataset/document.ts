import { isObject, type JsonObject } from "../../base/data/json.ts";
import type { DataRecord } from "../../base/data/record.ts";
import { entryToRow, isEntry } from "./pixie.ts";

const LIST_KEYS = ["entries", "rows", "data", "examples", "items", "records", "tests"];

type LineOf = (path: (string | number)[]) => number;

const isRowList = (value: unknown): value is JsonObject[] => Array.isArray(value) && value.every(isObject);

/** A data frame saved by column: each column is a list, or an object keyed by row number. */
function rowsFromColumns(document: JsonObject): JsonObject[] | undefined {
  const columns = Object.entries(document);
  const indexes = columns.map(([, column]) => (typeof column === "object" && column ? Object.keys(column) : []));
  const [index = []] = indexes;
  const isNumbered = index.length > 0 && index.every((key) => /^\d+$/.test(key));
  if (!isNumbered || indexes.some((other) => other.join() !== index.join())) return undefined;
  return index.map((key) => Object.fromEntries(columns.map(([name, column]) => [name, (column as JsonObject)[key]])));
}

function listKeyOf(document: JsonObject): string | undefined {
  if ("output" in document) return undefined;
  const lists = Object.keys(document).filter((key) => isRowList(document[key]));
  return LIST_KEYS.find((key) => lists.includes(key)) ?? (lists.length === 1 ? lists[0] : undefined);
}

/** The rows of a whole document, or undefined if it is one row. Without `lineOf`, a row's `line` is its number. */
export function rowsOfDocument(document: unknown, lineOf?: LineOf): DataRecord[] | undefined {
  if (Array.isArray(document)) return document.map((value, at) => ({ line: lineOf?.([at]) ?? at + 1, value }));
  if (!isObject(document) || isEntry(document)) return undefined;
  const key = listKeyOf(document);
  if (key === undefined) return rowsFromColumns(document)?.map((value, at) => ({ line: at + 1, value }));
  return (document[key] as JsonObject[]).map((row, at) => ({
    line: lineOf?.([key, at]) ?? at + 1,
    value: isEntry(row) ? entryToRow(row, document.evaluators) : row,
  }));
}
