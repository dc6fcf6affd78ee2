import { isObject, type JsonObject, stringifyJson } from "../../base/data/json.ts";
import { readJsonRecords } from "../../base/data/json-records.ts";
import type { DataRecord } from "../../base/data/record.ts";
import { Failure, invalidArgument } from "../../base/errors/failure.ts";
import { fileSize, readText } from "../../base/text/read.ts";
import { streamText } from "../../base/text/stream.ts";
import { clip } from "../../base/text/wording.ts";
import { digestOfFile } from "../../base/workspace/output.ts";
import type { Workspace } from "../../base/workspace/workspace.ts";
import { rowsOfDocument } from "./document.ts";
import { entryToRow, isEntry } from "./pixie.ts";

/** `text` is the row's JSON as the file has it, where that is at hand. */
interface Row {
  line: number;
  value: JsonObject;
  text?: string;
}

export interface Dataset {
  /** The file as results show it, or `rows`. */
  name: string;
  path?: string;
  /** Each call starts at the first row. Throws at the first record that cannot be read. */
  batches(): AsyncGenerator<Row[]>;
}

type Records = AsyncIterable<DataRecord[]> | Iterable<DataRecord[]>;

async function* readJson(path: string, name: string): AsyncGenerator<DataRecord[]> {
  // Only the end of the file tells whether the first value is a row or the whole document.
  let held: DataRecord[] | undefined = /\.(jsonl|ndjson)(\.gz)?$/i.test(name) ? undefined : [];
  for await (const records of readJsonRecords(path, name)) {
    if (held && held.length + records.length <= 1 && !records[0]?.path.length) held.push(...records);
    else {
      yield held ? [...held, ...records] : records;
      held = undefined;
    }
  }
  if (held?.[0]) yield rowsOfDocument(held[0].value) ?? held;
}

async function* readYaml(path: string, name: string): AsyncGenerator<DataRecord[]> {
  const { parseYaml } = await import("../../base/data/yaml.ts");
  const { value, lineOf } = parseYaml(readText(path, name), name);
  if (value !== null) yield rowsOfDocument(value, lineOf) ?? [{ line: 1, value }];
}

async function formatOf(path: string, name: string): Promise<"json" | "yaml" | "parquet" | "table"> {
  const ending = /\.(\w+)(\.gz)?$/.exec(name.toLowerCase())?.[1] ?? "";
  if (["json", "jsonl", "ndjson"].includes(ending)) return "json";
  if (["yaml", "yml"].includes(ending)) return "yaml";
  if (["csv", "tsv"].includes(ending)) return "table";
  if (["xlsx", "xls", "ods"].includes(ending))
    throw new Failure("bad_dataset", `${name} is a spreadsheet workbook.`, "Save the sheet as CSV.");
  const { isParquet } = await import("../../base/data/parquet.ts");
  if (ending === "parquet" || (await isParquet(path, name))) return "parquet";
  for await (const head of streamText(path, name)) return /^\s*[[{]/.test(head) ? "json" : "table";
  return "table";
}

async function* readRecords(path: string, name: string): AsyncGenerator<DataRecord[]> {
  const format = await formatOf(path, name);
  if (format === "json") yield* readJson(path, name);
  else if (format === "yaml") yield* readYaml(path, name);
  else if (format === "table") yield* (await import("../../base/data/table.ts")).readTable(path, name);
  else yield* (await import("../../base/data/parquet.ts")).readParquet(path, name);
}

function toRow(record: DataRecord, name: string): Row {
  const { line, value, error } = record;
  if (error !== undefined) throw new Failure("bad_dataset", error, "Fix or remove that row. Nothing was run.");
  if (!isObject(value))
    throw new Failure(
      "bad_dataset",
      `${name}:${line}: expected a row with named fields, got ${clip(stringifyJson(value), 60)}.`,
    );
  return isEntry(value) ? { line, value: entryToRow(value) } : (record as Row);
}

async function* toRows(batches: Records, name: string, limit = Number.POSITIVE_INFINITY): AsyncGenerator<Row[]> {
  let left = limit;
  for await (const records of batches) {
    if (records.length > 0) yield records.slice(0, left).map((record) => toRow(record, name));
    left -= records.length;
    if (left <= 0) return;
  }
}

export function openDataset(
  workspace: Workspace,
  { dataset, rows, limit }: { dataset?: string; rows?: JsonObject[]; limit?: number },
): Dataset {
  if (rows && dataset === undefined)
    return { name: "rows", batches: () => toRows([rowsOfDocument(rows) ?? []], "rows", limit) };
  if (rows || dataset === undefined) throw invalidArgument("Give exactly one of dataset, rows and resume.");
  const path = workspace.readPath(dataset);
  const name = workspace.relative(path);
  fileSize(path, name);
  return { name, path, batches: () => toRows(readRecords(path, name), name, limit) };
}

/** Tells whether a file has changed. It guards against mistakes, not attacks, so the fastest hash will do. */
export const digestOf = (path: string): Promise<string> => digestOfFile(path, "sha1");
