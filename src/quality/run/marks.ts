import type * as z from "zod";

// Plumbline keeps its state inside the Markdown that it belongs to, in comments that a reader does not see.

export const markOf = (name: string, value: unknown): string =>
  `<!-- plumbline:${name} ${JSON.stringify(value).replaceAll(">", "\\u003e")} -->`;

export const markPattern = (name: string): RegExp => new RegExp(`^<!-- plumbline:${name} (.*) -->`, "gm");

/** A mark that was damaged by hand is passed over, as if the file had been written without Plumbline. */
export function marksIn<Schema extends z.ZodType>(text: string, name: string, schema: Schema): z.output<Schema>[] {
  return [...text.matchAll(markPattern(name))].flatMap(([, json = ""]) => {
    try {
      return [schema.parse(JSON.parse(json))];
    } catch {
      return [];
    }
  });
}
