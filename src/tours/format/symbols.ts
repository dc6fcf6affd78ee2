import { Failure } from "../../base/errors/failure.ts";
import { type Definition, findDefinitions } from "../../repository/languages/common/definitions.ts";
import { languageOf, parseSource } from "../../repository/syntax/parse.ts";
import { declaredName } from "./declarations.ts";
import type { Document } from "./document.ts";

export type CodeSymbol = Omit<Definition, "node">;

const MAX_PARSED_LENGTH = 2 * 2 ** 20;
// A function in C or a shell: at the margin, a name and its parameters, and no semicolon that ends a mere call.
const UNINDENTED_FUNCTION = /^(?:[\w:<>*&,]+[ *&]+){0,6}(?:\w+::)*(\w+) ?\([^;]*$/;

/** For languages without a parser. A definition is taken to end where the indentation does. */
function guessSymbols({ lines }: Document): CodeSymbol[] {
  const indentOf = (text: string): number => text.search(/\S/);
  return lines.flatMap((text, at) => {
    const name = declaredName(text) ?? UNINDENTED_FUNCTION.exec(text.slice(0, 300))?.[1];
    // A name in capitals is a macro at work.
    if (!name || /^[A-Z_]{4,}$/.test(name)) return [];
    let end = at + 1;
    const isInside = (other: string): boolean => /^\s*[{)]?\s*\{?$/.test(other) || indentOf(other) > indentOf(text);
    while (end < lines.length && isInside(lines[end] as string)) end++;
    const closes = /^\s*(\}|end\b)/.test(lines[end] ?? "");
    return [{ name, kind: "function" as const, line: at + 1, endLine: end + Number(closes) }];
  });
}

/** What a file defines, in source order. */
export function symbolsOf(path: string, document: Document): CodeSymbol[] {
  const language = languageOf(path);
  if (!language || document.text.length > MAX_PARSED_LENGTH) return guessSymbols(document);
  try {
    const root = parseSource(language, document.lines.join("\n"));
    return findDefinitions(root, language).map(({ node: _, ...symbol }) => symbol);
  } catch (thrown) {
    if (thrown instanceof Failure && thrown.code === "missing_dependency") return guessSymbols(document);
    throw thrown;
  }
}

export const qualifiedName = ({ owner, name }: CodeSymbol): string => (owner ? `${owner}.${name}` : name);
