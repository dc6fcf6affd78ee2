import type { Line } from "./lines.ts";

export const paragraphs = (...parts: Line[][]): string =>
  parts
    .map((lines) => lines.filter(Boolean).join("\n"))
    .filter(Boolean)
    .join("\n\n");

/** Pads each cell to the width of its column. */
export function alignRows(rows: readonly (readonly (string | undefined)[])[], indent = ""): string[] {
  const widths = rows[0]?.map((_, at) => rows.reduce((widest, row) => Math.max(widest, row[at]?.length ?? 0), 0)) ?? [];
  return rows.map((row) => (indent + row.map((cell, at) => cell?.padEnd(widths[at] ?? 0)).join("  ")).trimEnd());
}

/** Aligns rows under their first, and leaves out a column that is empty below it. */
export function columns(rows: readonly (readonly (string | number | undefined)[])[]): string[] {
  const cells = rows.map((row) => row.map((cell) => String(cell ?? "")));
  const kept = [...(cells[0] ?? []).keys()].filter((at) => cells.slice(1).some((row) => row[at]));
  return alignRows(cells.map((row) => kept.map((at) => row[at])));
}
