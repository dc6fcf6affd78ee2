import { errorMessage, Failure } from "../errors/failure.ts";

const PYTHON_SPELLINGS = /\\.|\(\?P<|\(\?P=(\w+)\)/gs;
const EQUIVALENTS: Record<string, string> = { "\\A": "(?<![^])", "\\Z": "(?![^])", "(?P<": "(?<" };

/**
 * Compiles a user's regular expression, taking Python's leading `(?ims)`, named groups, `\A` and `\Z` too.
 * The result can backtrack, so match it under `withDeadline`.
 */
export function compilePattern(pattern: string, flags = ""): RegExp {
  const [prefix = "", inlineFlags = ""] = /^\(\?([ims]+)\)/.exec(pattern) ?? [];
  const source = pattern
    .slice(prefix.length)
    .replace(PYTHON_SPELLINGS, (token, group?: string) => (group ? `\\k<${group}>` : (EQUIVALENTS[token] ?? token)));
  try {
    return new RegExp(source, [...new Set(flags + inlineFlags)].join(""));
  } catch (error) {
    const reason = errorMessage(error).split(": ").at(-1);
    throw new Failure("bad_pattern", `${JSON.stringify(pattern)} is not a valid regular expression: ${reason}.`);
  }
}
