import { compilePattern } from "../../base/patterns/compile.ts";

const LEADING_FLAGS = /^(?:\(\?[aiLmsux]+\))+/;
const TOKENS = /\\.|\[\^?\]?(?:\\.|[^\]\\])*\]|\(\?#[^)]*\)|\(\?(?:i[:)]|>)|[*+?}]\+|\{,\d+\}|\$/gs;
const VERBOSE_FILLER = /(\\.|\[\^?\]?(?:\\.|[^\]\\])*\]|\(\?#[^)]*\))|\s+|#[^\n]*/gs;
// Python's \w takes the letters of every script, and JavaScript's only ASCII.
const LETTERS = "\\w\\u00C0-\\u00D6\\u00D8-\\u00F6\\u00F8-\\u1FFF\\u3040-\\uD7FF";
const BOUNDARY = `(?:(?<![${LETTERS}])(?=[${LETTERS}])|(?<=[${LETTERS}])(?![${LETTERS}]))`;

function translate(token: string, hasOtherScripts: boolean): string {
  if (token === "\\w") return `[${LETTERS}]`;
  if (token === "\\W") return `[^${LETTERS}]`;
  // The look-arounds are much slower than \b, so only a pattern that needs them pays.
  if (token === "\\b" && hasOtherScripts) return BOUNDARY;
  if (token === "$") return "(?=\\n?$)";
  // Atomic groups and possessive repeats become plain ones, which match all that they do.
  if (token === "(?i:" || token === "(?>") return "(?:";
  if (/^[*+?}]\+$/.test(token)) return token.charAt(0);
  if (token === "(?i)" || token.startsWith("(?#")) return "";
  if (token.startsWith("{,")) return `{0${token.slice(1)}`;
  if (!token.startsWith("[")) return token;
  return token.replace(/^(\[\^?)\]/, "$1\\]").replace(/\\./gs, (part) => (part === "\\w" ? `${LETTERS}\\w` : part));
}

/** Compiles a pattern to mean what it does in Python's `re.search` with `IGNORECASE`. */
export function pythonPattern(pattern: string): RegExp {
  const prefix = LEADING_FLAGS.exec(pattern)?.[0] ?? "";
  const body = pattern.slice(prefix.length);
  const source = prefix.includes("x") ? body.replace(VERBOSE_FILLER, "$1") : body;
  const hasOtherScripts = /[^\0-\x7F]/.test(source);
  const flags = `i${prefix.replace(/[^ms]/g, "")}`;
  try {
    return compilePattern(
      source.replace(TOKENS, (token) => translate(token, hasOtherScripts)),
      flags,
    );
  } catch (error) {
    // Fails again, with a message that quotes the pattern as the person wrote it.
    compilePattern(pattern);
    throw error;
  }
}
