import { pipeline, Readable } from "node:stream";
import { CsvError, parse } from "csv-parse";
import { Failure } from "../errors/failure.ts";
import { peek } from "../text/peek.ts";
import { streamText } from "../text/stream.ts";
import { type DataRecord, MAX_RECORD_LENGTH, recordTooLong } from "./record.ts";
import { CSV_OPTIONS, detectLayout, isBlankRow } from "./table-layout.ts";

export type TableRecord = DataRecord<Record<string, string>>;

const HEAD_LENGTH = 1 << 18;
const BATCH_ROWS = 1000;

const lineBreaksIn = (row: readonly string[]): number =>
  row.reduce((count, cell) => count + (cell.match(/\r\n|\r|\n/g)?.length ?? 0), 0);

function columnNames(header: readonly string[], place: string, repeatable: readonly string[]): string[] {
  const names = header.map((cell) => cell.trim());
  while (names.at(-1) === "") names.pop();
  const repeated = names.find((name, at) => name && names.indexOf(name) < at && !repeatable.includes(name));
  if (repeated)
    throw new Failure("bad_table", `${place}: the header has two columns named "${repeated}".`, "Rename one.");
  return names.map((name, at) => name || `column_${at + 1}`);
}

function toRecord(row: readonly string[], columns: readonly string[], name: string, line: number): TableRecord {
  if (row.length < columns.length || !isBlankRow(row.slice(columns.length)))
    return { line, error: `${name}:${line}: expected ${columns.length} cells, as in the header, got ${row.length}.` };
  return { line, value: Object.fromEntries(columns.map((column, at) => [column, row[at] as string])) };
}

/**
 * Streams a table with commas, semicolons or tabs in batches. Blank rows and a title above the header are passed over.
 * Only the `repeatable` columns may stand twice, and then the last counts.
 */
export async function* readTable(
  path: string,
  name: string,
  repeatable: readonly string[] = [],
): AsyncGenerator<TableRecord[]> {
  const { head, all } = await peek(streamText(path, name), HEAD_LENGTH);
  let { delimiter, titleRows } = detectLayout(head);
  // A stream error would discard the good rows still buffered, so the parser reports faults on the side.
  const parser = parse({
    ...CSV_OPTIONS,
    delimiter,
    max_record_size: MAX_RECORD_LENGTH,
    skip_records_with_error: true,
  });
  let unclosedQuote = false;
  parser.on("skip", (error: CsvError) => {
    if (error.code === "CSV_QUOTE_NOT_CLOSED") unclosedQuote = true;
    else parser.destroy(error);
  });
  let columns: string[] | undefined;
  let batch: TableRecord[] = [];
  let nextLine = 1;
  try {
    for await (const row of pipeline(Readable.from(all), parser, () => {}) as AsyncIterable<string[]>) {
      const line = nextLine;
      nextLine += 1 + lineBreaksIn(row);
      if (isBlankRow(row) || titleRows-- > 0) continue;
      if (columns) batch.push(toRecord(row, columns, name, line));
      else columns = columnNames(row, `${name}:${line}`, repeatable);
      if (batch.length < BATCH_ROWS && parser.readableLength > 0) continue;
      yield batch;
      batch = [];
    }
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    if (error.code === "CSV_MAX_RECORD_SIZE") throw recordTooLong(name, nextLine);
    throw new Failure("bad_table", `${name}:${nextLine}: ${error.message}`);
  }
  if (unclosedQuote)
    batch.push({ line: nextLine, error: `${name}:${nextLine}: a quote opens in this row and never closes.` });
  yield batch;
}
