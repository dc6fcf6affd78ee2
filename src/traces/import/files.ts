import { statSync } from "node:fs";
import glob from "fast-glob";
import type { Context } from "../../base/call/context.ts";
import { isParquet, readParquet } from "../../base/data/parquet.ts";
import type { DataRecord } from "../../base/data/record.ts";
import { readTable } from "../../base/data/table.ts";
import { Failure } from "../../base/errors/failure.ts";
import { streamBytes, streamText } from "../../base/text/stream.ts";
import type { Workspace } from "../../base/workspace/workspace.ts";
import { SUPPORTED } from "../formats/index.ts";
import { importJson } from "./json-file.ts";
import { importProtobuf, protobufFraming } from "./protobuf-file.ts";
import { RecordRouter, unknownFormat } from "./records.ts";
import { ImportWriter } from "./writer.ts";

const DATA_FILES = "**/*.{json,jsonl,ndjson,csv,tsv,parquet,pb,binpb,bin,otlp,gz}";
/** pandas writes the index of Phoenix's dataframe as a column, beside the column that it was made from. */
const REPEATABLE_COLUMNS = ["context.span_id"];
const ZSTD_MAGIC = Buffer.from([0x28, 0xb5, 0x2f, 0xfd]);

async function firstPiece<T>(pieces: AsyncGenerator<T>): Promise<T | undefined> {
  for await (const piece of pieces) return piece;
  return undefined;
}

async function importRows(batches: AsyncIterable<DataRecord[]>, importWriter: ImportWriter): Promise<void> {
  const router = new RecordRouter(importWriter);
  for await (const records of batches) {
    for (const record of records) router.take(record);
    await importWriter.pause();
  }
  router.end();
}

/** The content decides how a file is read, and never its name. */
async function importFile(path: string, importWriter: ImportWriter): Promise<void> {
  const name = importWriter.file;
  if (await isParquet(path, name)) return importRows(readParquet(path, name), importWriter);
  const bytes = (await firstPiece(streamBytes(path, name))) ?? Buffer.alloc(0);
  if (bytes.subarray(0, 8).includes(ZSTD_MAGIC))
    throw new Failure("unknown_format", `${name} is compressed with zstd.`, "Unpack it, or compress it with gzip.");
  const framing = protobufFraming(bytes);
  if (framing) return importProtobuf(path, framing, importWriter);
  const head = (await firstPiece(streamText(path, name))) ?? "";
  // A log may start with a banner, or in the middle of a line.
  if (/^\s*[[{]|^.*[\r\n]+\{\s*"[^"]/.test(head)) return importJson(path, head, importWriter);
  if (/[,;\t]/.test(head)) return importRows(readTable(path, name, REPEATABLE_COLUMNS), importWriter);
  if (!head.trim()) throw new Failure("empty_file", `${name} is empty.`, SUPPORTED);
  throw unknownFormat(name, JSON.stringify(head.slice(0, 60)));
}

async function findFiles(workspace: Workspace, given: string): Promise<string[]> {
  const path = workspace.readPath(given);
  const found = statSync(path, { throwIfNoEntry: false });
  if (found ? !found.isDirectory() : !glob.isDynamicPattern(given)) return [path];
  const [cwd, pattern] = found ? [path, DATA_FILES] : [workspace.root, given];
  // A pattern's braces can name other folders, which must be readable before they are listed.
  if (!found) for (const { base } of glob.generateTasks(given)) workspace.readPath(base);
  const names = await glob(pattern, {
    cwd,
    followSymbolicLinks: false,
    ignore: ["**/node_modules/**"],
    absolute: true,
  });
  if (names.length > 0) return names.sort().map((name) => workspace.readPath(name));
  throw new Failure("not_found", found ? `${given} holds no file like ${DATA_FILES}.` : `No file matches ${given}.`);
}

/** One unreadable file among several is a rejection. If nothing at all could be read, it is the error. */
export async function importFiles(context: Context, { path, project }: { path: string; project?: string }) {
  const files = await findFiles(context.workspace, path);
  const importWriter = new ImportWriter(context, project);
  let firstFailure: Failure | undefined;
  for (const file of files) {
    Object.assign(importWriter, { file: context.workspace.relative(file), line: 1 });
    try {
      await importFile(file, importWriter);
    } catch (error) {
      if (!(error instanceof Failure)) throw error;
      firstFailure ??= error;
      importWriter.reject(error.message);
    }
  }
  const result = await importWriter.finish();
  if (firstFailure && result.spans + result.notes + result.labels === 0) throw firstFailure;
  return result;
}
