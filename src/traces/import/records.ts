import { isObject, type JsonObject } from "../../base/data/json.ts";
import type { DataRecord } from "../../base/data/record.ts";
import { objectOf } from "../../base/data/values.ts";
import { Failure } from "../../base/errors/failure.ts";
import type { Format, Reader } from "../formats/format.ts";
import { FORMATS, SUPPORTED } from "../formats/index.ts";
import { objectsIn, quoted } from "../model/values.ts";
import type { ImportWriter } from "./writer.ts";

/** A transcript can open with many lines of bookkeeping. */
const MOST_RECORDS_BEFORE_A_MATCH = 1000;
/** Where API pages and hand-made dumps keep their records. */
const PAGE_KEYS = ["data", "runs", "traces", "spans", "observations", "items", "results"];

function describe({ value, error }: DataRecord): string {
  if (error) return error.replace(/\.$/, "");
  return isObject(value)
    ? `a record with the keys ${Object.keys(value).slice(0, 12).join(", ").slice(0, 300)}`
    : quoted(value);
}

export const unknownFormat = (name: string, seen: string): Failure =>
  new Failure("unknown_format", `${name} is in no known trace format: it starts with ${seen}.`, SUPPORTED);

/** pandas' default JSON is an object of columns, each an object of rows. */
function rowsOfColumns(record: JsonObject): JsonObject[] | undefined {
  if (!isObject(record["context.trace_id"])) return undefined;
  const columns = Object.entries(record);
  return Object.keys(record["context.trace_id"]).map((row) =>
    Object.fromEntries(columns.map(([name, cells]) => [name, objectOf(cells)[row]])),
  );
}

/** Finds the format of each record of one file, and hands the record to that format's reader. */
export class RecordRouter {
  readonly #readers = new Map<Format, Reader>();
  readonly #unplaced: DataRecord[] = [];
  #current: Format | undefined;

  constructor(private readonly importWriter: ImportWriter) {}

  take(record: DataRecord): void {
    this.importWriter.line = record.line;
    if (record.error === undefined && this.#read(record.value)) return;
    if (this.#current)
      this.importWriter.reject(record.error ?? `expected ${this.#current.name}, got ${describe(record)}`);
    else if (this.#unplaced.push(record) === MOST_RECORDS_BEFORE_A_MATCH) this.end();
  }

  end(): void {
    const { file } = this.importWriter;
    const first = this.#unplaced.find(({ error }) => !error) ?? this.#unplaced[0];
    if (first?.error) throw new Failure("unknown_format", first.error, SUPPORTED);
    if (first) throw unknownFormat(file, describe(first));
    if (!this.#current) throw new Failure("empty_file", `${file} holds no records.`, SUPPORTED);
    for (const reader of this.#readers.values()) this.importWriter.attempt(() => reader.end?.());
  }

  #read(value: unknown): boolean {
    if (Array.isArray(value)) return this.#read({ messages: value }) || this.#readAll(value);
    if (!isObject(value)) return false;
    const rows = rowsOfColumns(value);
    if (rows) return this.#readAll(rows);
    const current = this.#current;
    const format = current?.matches(value)
      ? current
      : (FORMATS.find((known) => known.matches(value)) ?? (current?.tolerates?.(value) && current));
    if (!format) return PAGE_KEYS.some((key) => this.#readAll(value[key]));
    const reader = this.#readers.get(format) ?? format.open(this.importWriter);
    if (format !== current) this.#switchTo(format, reader);
    this.importWriter.attempt(() => reader.read(value));
    return true;
  }

  #readAll(list: unknown): boolean {
    if (!Array.isArray(list)) return false;
    if (list.length === 0) return this.#current !== undefined;
    if (!objectsIn(list).some((item) => FORMATS.some((format) => format.matches(item)))) return false;
    const { line } = this.importWriter;
    for (const value of list) this.take({ line, value });
    return true;
  }

  #switchTo(format: Format, reader: Reader): void {
    const { line } = this.importWriter;
    this.#current = format;
    this.#readers.set(format, reader);
    this.importWriter.formats.add(format.name);
    for (const earlier of this.#unplaced.splice(0)) this.take(earlier);
    this.importWriter.line = line;
  }
}
