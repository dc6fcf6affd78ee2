import { quoteCommand } from "../../base/commands/quote.ts";
import { type JsonObject, stringifyJson } from "../../base/data/json.ts";
import type { Tool } from "./definition.ts";

const LONGEST_QUOTED_LINE = 1200;

export const kebabCase = (name: string): string => name.replaceAll("_", "-");

/** `tour_check` is `tour check`. */
export function commandWordsOf({ name }: Tool): [group: string, action: string] {
  const split = name.indexOf("_");
  return [name.slice(0, split), kebabCase(name.slice(split + 1))];
}

/** The shell line that makes the same call. */
export function commandLineFor(tool: Tool, args: JsonObject): string {
  const flags = Object.entries(args).flatMap(([name, value]) => {
    if (value === null || name === "cursor") return [];
    if (typeof value === "boolean") return [`--${value ? "" : "no-"}${kebabCase(name)}`];
    return [`--${kebabCase(name)}`, typeof value === "string" ? value : stringifyJson(value)];
  });
  const words = ["plumbline", ...commandWordsOf(tool)];
  const line = quoteCommand([...words, ...flags]);
  return line.length <= LONGEST_QUOTED_LINE
    ? line
    : `${words.join(" ")} --args FILE (with these arguments as JSON in FILE)`;
}
