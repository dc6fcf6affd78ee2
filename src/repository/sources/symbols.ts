import { splitLines } from "../../base/text/lines.ts";
import { declaredName } from "../languages/common/declared-name.ts";
import { type CodeSymbol, findDefinitions, symbolOf } from "../languages/common/definitions.ts";
import { codeOf } from "../languages/common/readings.ts";
import { parseSource } from "../languages/index.ts";

const MAX_PARSED_LENGTH = 2 * 2 ** 20;
// A function in a shell or a language like C: at the margin, a name and its parameters, and no semicolon.
const UNINDENTED_FUNCTION = /^(?:[\w:<>*&,]+[ *&]+){0,6}(?:\w+::)*(\w+) ?\([^;]*$/;

/** For languages without a parser. A definition is taken to end where the indentation does. */
export function guessSymbols(lines: readonly string[]): CodeSymbol[] {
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
export async function readSymbols(path: string, text: string): Promise<CodeSymbol[]> {
  const lines = splitLines(text);
  const file = text.length <= MAX_PARSED_LENGTH ? await parseSource(path, lines.join("\n")) : undefined;
  if (!file) return guessSymbols(lines);
  const symbols = findDefinitions(file).map(symbolOf);
  if (!file.language.hasIncompleteGrammar) return symbols;
  // What the grammar could not read may still show by its keywords, and so does a namespace.
  const missed = guessSymbols(codeOf(file.text).split("\n")).filter(
    ({ name, line }) =>
      !symbols.some((symbol) => symbol.name === name) &&
      (file.brokenLine || /^\s*namespace /.test(lines[line - 1] ?? "")),
  );
  return [...symbols, ...missed].sort((a, b) => a.line - b.line);
}
