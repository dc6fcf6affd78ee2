import { isObject, type JsonObject } from "../../base/data/json.ts";
import type { Problem } from "../../base/errors/problem.ts";
import { alignRows } from "../../base/text/columns.ts";

const INDENT = "  ";
const WIDEST_TABLE = 140;

const isScalar = (value: unknown): boolean => typeof value !== "object" || value === null;
const isEmpty = (value: unknown): boolean =>
  value === undefined || (!isScalar(value) && Object.keys(value as object).length === 0);
const isProblem = (value: unknown): value is Problem => isObject(value) && "severity" in value && "message" in value;

/** A value that fits on one line, or undefined. */
function inline(value: unknown): string | undefined {
  if (value === null || value === undefined) return "-";
  if (typeof value === "number") return String(Number.isInteger(value) ? value : Number(value.toPrecision(4)));
  if (isScalar(value)) return String(value).includes("\n") ? undefined : String(value);
  if (!Array.isArray(value) || !value.every(isScalar)) return undefined;
  const items = value.map(inline);
  return items.includes(undefined) || items.join().length > 100 ? undefined : items.join(", ");
}

/** As compilers print them, so that editors can jump to the place. */
export function problemLine({ severity, code, message, file, line, step }: Problem): string {
  const place = [file && [file, line].filter(Boolean).join(":"), step && `step ${step}`].filter(Boolean).join(" ");
  return `${place ? `${place}: ` : ""}${severity}: ${message} [${code}]`;
}

function tableLines(rows: readonly JsonObject[]): string[] | undefined {
  const columns = [...new Set(rows.flatMap((row) => Object.keys(row).filter((key) => !isEmpty(row[key]))))];
  const cells = [columns, ...rows.map((row) => columns.map((column) => inline(row[column])))];
  if (cells.some((row) => row.includes(undefined))) return undefined;
  const widths = columns.map((_, at) => cells.reduce((widest, row) => Math.max(widest, row[at]?.length ?? 0), 0));
  if (widths.reduce((sum, width) => sum + width + 2, 0) > WIDEST_TABLE) return undefined;
  return alignRows(cells);
}

function blockLines(value: unknown): string[] {
  if (isScalar(value)) return (inline(value) ?? String(value).trimEnd()).split("\n");
  if (isObject(value)) return Object.entries(value).flatMap(([key, item]) => fieldLines(key, item));
  const items = value as unknown[];
  if (items.every(isProblem)) return items.map(problemLine);
  const table = items.every(isObject) ? tableLines(items) : undefined;
  return table ?? items.flatMap((item) => blockLines(item).map((line, at) => (at ? INDENT : "- ") + line));
}

function fieldLines(key: string, value: unknown): string[] {
  if (isEmpty(value)) return [];
  const text = inline(value);
  return text === undefined ? [`${key}:`, ...blockLines(value).map((line) => INDENT + line)] : [`${key}: ${text}`];
}

/** Any result as indented text, with tables for lists of flat rows. `next` speaks to a model and is left out. */
export function outline({ ok, next: _, ...fields }: JsonObject): string {
  return [...blockLines(fields), ok ? "ok" : "not ok"].join("\n");
}
