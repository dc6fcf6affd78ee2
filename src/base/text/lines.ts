export const splitLines = (text: string): string[] => text.split(/\r\n|\r|\n/);

export const withNewlines = (text: string): string => text.replace(/\r\n?/g, "\n");

/** The line end that a file uses, for keeping it in an edit. */
export const lineEndOf = (text: string): string => /\r\n|\r|\n/.exec(text)?.[0] ?? "\n";

/** The 1-based line and column of an offset. */
export function positionAt(text: string, offset: number): { line: number; column: number } {
  const lines = splitLines(text.slice(0, offset));
  return { line: lines.length, column: (lines.at(-1)?.length ?? 0) + 1 };
}

/** A line that may turn out to be absent, as in `failed && "It failed."`. */
export type Line = string | false | undefined;

export const joinLines = (...parts: (Line | Line[])[]): string =>
  parts
    .flat()
    .filter((line) => typeof line === "string")
    .join("\n");
