import type { Line } from "./lines.ts";

export const paragraphs = (...parts: Line[][]): string =>
  parts
    .map((lines) => lines.filter(Boolean).join("\n"))
    .filter(Boolean)
    .join("\n\n");

/** Aligns rows under their first, and leaves out a column that is empty below it. */
export function columns(rows: readonly (readonly (string | number | undefined)[])[]): string[] {
  const cells = rows.map((row) => row.map((cell) => String(cell ?? "")));
  const kept = [...(cells[0] ?? []).keys()].filter((at) => cells.slice(1).some((row) => row[at]));
  const widthOf = (at: number): number => Math.max(...cells.map((row) => row[at]?.length ?? 0));
  const widths = kept.map(widthOf);
  return cells.map((row) =>
    kept
      .map((at, place) => row[at]?.padEnd(widths[place] ?? 0))
      .join("  ")
      .trimEnd(),
  );
}
