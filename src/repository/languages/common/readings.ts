import { Failure } from "../../../base/errors/failure.ts";
import { withDeadline } from "../../../base/patterns/deadline.ts";

// A grammar reads some valid code wrongly. These rewrite such code for the parser alone, and keep every offset.

const COMMENT_OR_STRING =
  /\/\/.*|\/\*[\s\S]*?(?:\*\/|$)|R"(\w*)\([\s\S]*?\)\1"|"""[\s\S]*?"""|@"[^"]*"|"(?:\\[\s\S]|[^"\\\n])*"|'(?:\\.\w*|[^'\\\n])'|`[^`\n]*`/g;
const CONDITIONAL = /^[ \t]*#[ \t]*(if|el|endif)(?:\\\n|.)*/gm;

// On a long and odd text a pattern can take minutes, and then the grammar gets the text as it is.
const GUARDED_LENGTH = 20_000;

/** For a pattern: brackets with all that they hold, three deep. */
export const PARENTHESES = String.raw`\((?:[^()]|\((?:[^()]|\([^()]*\))*\))*\)`;

export const blank = (text: string): string => text.replace(/.+/g, (line) => " ".repeat(line.length));

/** With comments blanked, and strings filled with quotes. */
export const codeOf = (text: string): string =>
  text.replace(COMMENT_OR_STRING, (found) => (found.startsWith("/") ? blank(found) : "'".repeat(found.length)));

export type Rewrite = readonly [pattern: RegExp, replace?: (found: string) => string];

function editsOf(text: string, rewrites: readonly Rewrite[]): { index: number; replacement: string }[] {
  const code = codeOf(text);
  return rewrites.flatMap(([pattern, replace = blank]) =>
    Array.from(code.matchAll(pattern), ({ 0: found, index }) => ({ index, replacement: replace(found) })),
  );
}

/** Blanks or replaces what each pattern finds outside comments and strings. A replacement must keep the length. */
export function rewrite(text: string, rewrites: readonly Rewrite[]): string {
  let edits: ReturnType<typeof editsOf>;
  try {
    edits =
      text.length < GUARDED_LENGTH
        ? editsOf(text, rewrites)
        : withDeadline("A rewrite", () => editsOf(text, rewrites), 2000);
  } catch (error) {
    if (error instanceof Failure) return text;
    throw error;
  }
  let result = "";
  for (const { index, replacement } of edits.sort((a, b) => a.index - b.index))
    if (index >= result.length) result += text.slice(result.length, index) + replacement;
  return result + text.slice(result.length);
}

const isWhole = (code: string): boolean =>
  /(^|[;}])\s*$/.test(code.replace(/^[ \t]*#(?:\\\n|.)*/gm, "")) &&
  code.split(/[({]/).length === code.split(/[)}]/).length;

/** Without `#if` lines, which may stand in the middle of a statement. Where they do, only the first branch is kept. */
export function withoutConditionals(text: string): string {
  const code = codeOf(text);
  const open: { branchStart: number; isSplit?: boolean }[] = [];
  let result = "";
  for (const { 0: line, 1: word, index } of code.matchAll(CONDITIONAL)) {
    const before = text.slice(result.length, index);
    result += (open.some(({ isSplit }) => isSplit) ? blank(before) : before) + blank(line);
    const innermost = open.at(-1);
    if (word === "if") open.push({ branchStart: result.length });
    else if (word === "endif") open.pop();
    else if (innermost) innermost.isSplit ||= !isWhole(code.slice(innermost.branchStart, index));
  }
  return result + text.slice(result.length);
}
