import { errorMessage, Failure } from "../../base/errors/failure.ts";
import { withDeadline } from "../../base/patterns/deadline.ts";
import { positionAt } from "../../base/text/lines.ts";
import type { Document } from "../format/document.ts";

const INDENT = "^[ \\t]*";
const LINE_END = "[ \\t]*$";
const LONGEST_LITERAL = 120;
const COUNTED_MATCHES = 5;

const escapeLiteral = (text: string): string => text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");

/** Without a repeat or an alternative nothing can backtrack, and the watchdog's cost is saved. */
const isPlain = (pattern: string): boolean =>
  !/[*+?{|]/.test(pattern.replace(INDENT, "").replace(LINE_END, "").replace(/\\./g, ""));

/** The lines on which the first few matches start. Like the player, this knows only JavaScript's syntax. */
export function matchingLines(pattern: string, { text }: Document): number[] {
  let expression: RegExp;
  try {
    expression = new RegExp(pattern, "gm");
  } catch (thrown) {
    const reason = errorMessage(thrown).split(": ").at(-1);
    throw new Failure("bad_pattern", `/${pattern}/ is not a JavaScript regular expression: ${reason}.`);
  }
  const search = (): number[] => {
    const offsets: number[] = [];
    for (const { index } of text.matchAll(expression)) if (offsets.push(index) === COUNTED_MATCHES) break;
    return offsets;
  };
  const offsets = isPlain(pattern) ? search() : withDeadline(`The pattern /${pattern}/`, search);
  return [...new Set(offsets.map((offset) => positionAt(text, offset).line))];
}

/**
 * A pattern that finds this line and no other, if there is one. For a definition it ends just after
 * the `name`, so that it outlives a change of parameters.
 */
export function uniquePattern(document: Document, line: number, name?: string): string | undefined {
  const text = (document.lines[line - 1] ?? "").replace(/^[ \t]+|\s+$/g, "");
  if (!/[\p{L}\p{N}]/u.test(text)) return undefined;
  const head = name && new RegExp(`^.*?(?<![\\w$])${escapeLiteral(name)}\\b`).exec(text)?.[0];
  const start = text.slice(0, LONGEST_LITERAL).replace(/[\uD800-\uDBFF]$/, "");
  const literals = [
    ...(head && head !== name && head.length <= LONGEST_LITERAL ? [`${escapeLiteral(head)}\\b`] : []),
    escapeLiteral(start),
    escapeLiteral(start) + LINE_END,
  ];
  return literals
    .map((literal) => INDENT + literal)
    .find((pattern) => matchingLines(pattern, document).join() === `${line}`);
}
