import { stringify } from "csv-stringify/sync";

/** One CSV row with its line end. Text that a spreadsheet would run as a formula gets a leading apostrophe. */
export function csvLine(cells: readonly (string | number | boolean | null | undefined)[]): string {
  const guard = (cell: string): string => (/^[=+\-@\t\r]/.test(cell) && Number.isNaN(Number(cell)) ? `'${cell}` : cell);
  return stringify([cells], { quoted_match: /\r/, cast: { string: guard, boolean: String } });
}
