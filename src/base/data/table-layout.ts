import { parse } from "csv-parse/sync";
import { countEach } from "./groups.ts";

export const CSV_OPTIONS = { relax_quotes: true, relax_column_count: true, record_delimiter: ["\r\n", "\n", "\r"] };

const DELIMITERS = [",", ";", "\t"];
const SAMPLED_ROWS = 100;

const filledCells = (row: readonly string[]): number => row.filter((cell) => cell.trim()).length;
export const isBlankRow = (row: readonly string[]): boolean => row.every((cell) => !cell.trim());

function sampleRows(head: string, delimiter: string): string[][] {
  const options = { ...CSV_OPTIONS, delimiter, to: SAMPLED_ROWS, skip_records_with_error: true };
  return parse(head, options).filter((row) => !isBlankRow(row));
}

function usualWidth(rows: readonly string[][]): { width: number; share: number } {
  const counts = countEach(rows.map(({ length }) => length));
  const [width = 0, count = 0] = [...counts].sort((a, b) => b[1] - a[1] || b[0] - a[0])[0] ?? [];
  return { width, share: count / Math.max(rows.length, 1) };
}

/** A title fills the first cell, and perhaps a few more, of a table that is wider. */
function countTitleRows(rows: readonly string[][], width: number): number {
  const isTitle = (row: readonly string[]): boolean => Boolean(row[0]?.trim()) && filledCells(row) <= width / 2;
  const header = rows.findIndex((row) => !isTitle(row));
  // With nothing below it, the "header" is a row of a one-column table that holds a separator.
  return header < 0 || header === rows.length - 1 ? 0 : header;
}

/** Picks the separator that gives the most rows of one width, and counts the filled rows above the header. */
export function detectLayout(head: string): { delimiter: string; titleRows: number } {
  const declared = /^"?sep=(.)"?[\r\n]/i.exec(head)?.[1];
  const candidates = (declared ? [declared] : DELIMITERS).map((delimiter) => {
    const rows = sampleRows(head, delimiter).slice(declared ? 1 : 0);
    const { width, share } = usualWidth(rows);
    const titleRows = countTitleRows(rows, width);
    const headerFits = width > 1 && rows[titleRows]?.length === width;
    const splitsHeader = (rows[titleRows]?.length ?? 0) > 1;
    const fit = splitsHeader ? Number(headerFits) + share : 0;
    return { delimiter, titleRows: titleRows + (declared ? 1 : 0), fit, width };
  });
  const best = candidates.reduce((a, b) =>
    b.fit > a.fit || (b.fit > 0 && b.fit === a.fit && b.width > a.width) ? b : a,
  );
  return { delimiter: best.delimiter, titleRows: best.titleRows };
}
