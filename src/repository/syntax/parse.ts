import { extname } from "node:path";
import type * as AstGrep from "@ast-grep/napi";
import { requireOptional } from "../../base/package/optional.ts";

export type SyntaxNode = AstGrep.SgNode;
export const LANGUAGES = ["typescript", "tsx", "javascript", "python", "go", "rust", "java", "scala"] as const;
export type Language = (typeof LANGUAGES)[number];

const EXTENSIONS: Record<Language, readonly string[]> = {
  typescript: [".ts", ".mts", ".cts"],
  tsx: [".tsx"],
  javascript: [".js", ".mjs", ".cjs", ".jsx"],
  python: [".py", ".pyi"],
  go: [".go"],
  rust: [".rs"],
  java: [".java"],
  scala: [".scala", ".sc"],
};
const LANGUAGE_BY_EXTENSION = new Map(
  Object.entries(EXTENSIONS).flatMap(([language, endings]) => endings.map((ending) => [ending, language as Language])),
);
const BUILT_IN: Partial<Record<Language, string>> = { typescript: "TypeScript", tsx: "Tsx", javascript: "JavaScript" };
const PACKAGED: readonly Language[] = ["python", "go", "rust", "java", "scala"];

type Grammar = AstGrep.DynamicLangRegistrations[string];
let loaded: { parser: typeof AstGrep; missing: Map<Language, unknown> } | undefined;

// ast-grep takes only one registration per process, so every installed grammar goes in at once.
function load(): NonNullable<typeof loaded> {
  const parser = requireOptional<typeof AstGrep>("@ast-grep/napi");
  const grammars: Record<string, Grammar> = {};
  const missing = new Map<Language, unknown>();
  for (const language of PACKAGED) {
    try {
      grammars[language] = { ...requireOptional<Grammar>(`@ast-grep/lang-${language}`) };
    } catch (error) {
      missing.set(language, error);
    }
  }
  parser.registerDynamicLanguage(grammars);
  return { parser, missing };
}

function parserFor(language: Language): typeof AstGrep {
  loaded ??= load();
  if (loaded.missing.has(language)) throw loaded.missing.get(language);
  return loaded.parser;
}

/** The language of a source file, if it is one that Plumbline parses. */
export const languageOf = (path: string): Language | undefined =>
  LANGUAGE_BY_EXTENSION.get(extname(path).toLowerCase());

export const parseSource = (language: Language, text: string): SyntaxNode =>
  parserFor(language)
    .parse(BUILT_IN[language] ?? language, text)
    .root();

/** Parses on another thread, so that many files can use several cores and the server keeps answering. */
export const parseSourceAsync = async (language: Language, text: string): Promise<SyntaxNode> =>
  (await parserFor(language).parseAsync(BUILT_IN[language] ?? language, text)).root();

/** Every node of these kinds, in source order. One native search is far faster than walking from JavaScript. */
export const findKinds = (root: SyntaxNode, kinds: readonly string[]): SyntaxNode[] =>
  root.findAll({ rule: { any: kinds.map((kind) => ({ kind })) } });
