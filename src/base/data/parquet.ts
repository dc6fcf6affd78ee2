import { isUtf8 } from "node:buffer";
import { open } from "node:fs/promises";
import { type AsyncBuffer, parquetMetadataAsync, parquetReadObjects } from "hyparquet";
import { compressors as codecs, decompressLz4Raw } from "hyparquet-compressors";
import { errorMessage, Failure } from "../errors/failure.ts";
import { fileSize } from "../text/read.ts";
import { isObject, type JsonObject } from "./json.ts";
import type { DataRecord } from "./record.ts";

// With the first byte of a page header or the footer, since text can start with these letters too.
const MAGIC = "PAR1\x15";

/** By content, whatever the file's name says. */
export async function isParquet(path: string, name: string): Promise<boolean> {
  if (fileSize(path, name) < MAGIC.length) return false;
  const file = await open(path);
  const { buffer } = await file.read(Buffer.alloc(MAGIC.length), 0, MAGIC.length, 0).finally(() => file.close());
  return buffer.toString("latin1") === MAGIC;
}

/** ISO 8601 that keeps the digits below a millisecond, which a Date would drop. */
function timestamp(nanoseconds: bigint): string {
  const fraction = ((nanoseconds % 1_000_000_000n) + 1_000_000_000n) % 1_000_000_000n;
  const seconds = new Date(Number((nanoseconds - fraction) / 1_000_000n)).toISOString().slice(0, -5);
  return `${seconds}${`.${String(fraction).padStart(9, "0")}`.replace(/\.?0*$/, "")}Z`;
}

// The library's LZ4 fails on a page that unpacks to nothing, as the dictionary of a column of nulls does.
const compressors = {
  ...codecs,
  LZ4_RAW: (input: Uint8Array, length: number) => (length ? decompressLz4Raw(input, length) : new Uint8Array()),
};

const parsers = {
  // Older writers do not mark text as text, so the bytes decide.
  stringFromBytes: (bytes?: Uint8Array) => bytes && Buffer.from(bytes).toString(isUtf8(bytes) ? "utf8" : "base64"),
  timestampFromMilliseconds: (count: bigint) => timestamp(count * 1_000_000n),
  timestampFromMicroseconds: (count: bigint) => timestamp(count * 1000n),
  timestampFromNanoseconds: timestamp,
  dateFromDays: (days: number) => new Date(days * 86_400_000).toISOString().slice(0, 10),
};

/** The values that the same row would have in a JSON file. */
function plain(value: unknown): unknown {
  if (typeof value === "bigint") return Number.isSafeInteger(Number(value)) ? Number(value) : value;
  if (value instanceof Uint8Array) return Buffer.from(value).toString("base64");
  if (Array.isArray(value)) return value.map(plain);
  if (isObject(value)) return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, plain(item)]));
  return value ?? null;
}

/** Streams a Parquet file, one row group a batch. A record's `line` is its row number. */
export async function* readParquet(path: string, name: string): AsyncGenerator<DataRecord<JsonObject>[]> {
  const byteLength = fileSize(path, name);
  const handle = await open(path);
  const file: AsyncBuffer = {
    byteLength,
    async slice(start, end = byteLength) {
      const bytes = new Uint8Array(Math.min(end, byteLength) - start);
      await handle.read(bytes, 0, bytes.length, start);
      return bytes.buffer;
    },
  };
  try {
    const metadata = await parquetMetadataAsync(file);
    let rowEnd = 0;
    for (const group of metadata.row_groups) {
      const rowStart = rowEnd;
      rowEnd += Number(group.num_rows);
      const rows = await parquetReadObjects({ file, metadata, compressors, parsers, rowStart, rowEnd });
      yield rows.map((row, at) => ({ line: rowStart + at + 1, value: plain(row) as JsonObject }));
    }
  } catch (error) {
    throw new Failure("bad_parquet", `${name} is a damaged or unsupported Parquet file: ${errorMessage(error)}.`);
  } finally {
    await handle.close();
  }
}
