import { extname } from "node:path";
import { parse } from "../syntax/parser.ts";
import { SyntaxTree } from "../syntax/syntax-node.ts";
import { c } from "./c.ts";
import type { Language } from "./common/language.ts";
import { SourceFile } from "./common/source-file.ts";
import { cpp } from "./cpp.ts";
import { csharp } from "./csharp.ts";
import { go } from "./go.ts";
import { java } from "./java.ts";
import { javascript } from "./javascript.ts";
import { kotlin } from "./kotlin.ts";
import { php } from "./php.ts";
import { python } from "./python.ts";
import { ruby } from "./ruby.ts";
import { rust } from "./rust.ts";
import { scala } from "./scala.ts";

export const LANGUAGES: readonly Language[] = [
  javascript,
  python,
  go,
  rust,
  java,
  scala,
  kotlin,
  c,
  cpp,
  csharp,
  ruby,
  php,
];

export const GRAMMARS = [...new Set(LANGUAGES.flatMap(({ grammars }) => Object.values(grammars)))];

const BY_ENDING = new Map(
  LANGUAGES.flatMap((language) =>
    Object.entries(language.grammars).map(([ending, grammar]) => [ending, { language, grammar }]),
  ),
);
const entryFor = (path: string) => BY_ENDING.get(extname(path).toLowerCase());

/** The language of a source file, if it is one that Plumbline parses. */
export const languageOf = (path: string): Language | undefined => entryFor(path)?.language;

const unreadLength = ({ errors }: SourceFile): number => errors.reduce((sum, { start, end }) => sum + end - start, 0);

/** Undefined for another language, and for a text that crashes or hangs the parser. Line ends must be `\n`. */
export async function parseSource(path: string, text: string): Promise<SourceFile | undefined> {
  const { language, grammar } = entryFor(path) ?? {};
  if (!language || !grammar) return undefined;
  let best: SourceFile | undefined;
  for (const reading of new Set(language.readings?.(text) ?? [text])) {
    const parsed = await parse(grammar, reading);
    if (!parsed) break;
    const file = new SourceFile(path, text, new SyntaxTree(parsed, text, language.fields).node(0), language);
    if (file.errors.length === 0) return file;
    if (!best || unreadLength(file) < unreadLength(best)) best = file;
  }
  return best;
}

/** Shows that each grammar is installed, and returns their names. */
export async function loadGrammars(): Promise<string[]> {
  for (const grammar of GRAMMARS) await parse(grammar, "\n");
  return GRAMMARS.map((grammar) => grammar.replace(/.*tree-sitter-|\.wasm$/g, ""));
}
