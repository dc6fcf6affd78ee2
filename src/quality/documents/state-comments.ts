import type * as z from "zod";

// Plumbline keeps its state inside the Markdown that it belongs to, in comments that a reader does not see.

export const stateComment = (name: string, value: unknown): string =>
  `<!-- plumbline:${name} ${JSON.stringify(value).replaceAll(">", "\\u003e")} -->`;

export const stateCommentPattern = (name: string): RegExp => new RegExp(`^<!-- plumbline:${name} (.*) -->`, "gm");

/** A comment that was damaged by hand is passed over, as if the file had been written without Plumbline. */
export function readStateComments<Schema extends z.ZodType>(
  text: string,
  name: string,
  schema: Schema,
): z.output<Schema>[] {
  return [...text.matchAll(stateCommentPattern(name))].flatMap(([, json = ""]) => {
    try {
      return [schema.parse(JSON.parse(json))];
    } catch {
      return [];
    }
  });
}
