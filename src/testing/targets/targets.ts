import type { Context } from "../../base/call/context.ts";
import { Failure } from "../../base/errors/failure.ts";
import { clip } from "../../base/text/wording.ts";
import { type Definition, findDefinitions } from "../../repository/languages/common/definitions.ts";
import type { Language } from "../../repository/languages/common/language.ts";
import type { SourceFile } from "../../repository/languages/common/source-file.ts";
import { languageOf } from "../../repository/languages/index.ts";
import { isCodeFile, roleOf } from "../../repository/projects/file-roles.ts";
import { SourceTree } from "../../repository/sources/source-tree.ts";
import { isTestCode } from "../../repository/sources/test-files.ts";
import { contains } from "../../repository/syntax/node-parts.ts";
import { describeSchemas, schemasIn } from "../schemas/index.ts";
import { jsonSchemas, looksLikeJsonSchema } from "../schemas/json-schema.ts";
import { readScenarios, readSpecSections } from "../specifications/documents.ts";
import { readConventions } from "./conventions.ts";
import { findDefensivePatterns, type PatternKind } from "./defensive-patterns.ts";
import { describeFunction, findCalls, type TargetFunction } from "./functions.ts";

interface Pattern {
  kind: PatternKind;
  file: string;
  line: number;
  code: string;
  target?: TargetFunction;
}

function patternsIn(file: SourceFile): Pattern[] {
  const functions = findDefinitions(file).filter(({ kind }) => kind === "function");
  const inlineTests = file.language.inlineTests?.(file) ?? [];
  const targets = new Map<Definition, TargetFunction>();
  const byLine = new Map<number, Pattern>();
  for (const { kind, node } of findDefensivePatterns(file)) {
    const { line } = node;
    if (byLine.has(line) || inlineTests.some((tests) => contains(tests, node))) continue;
    // A test can call only the outermost function.
    const around = functions.find((definition) => contains(definition.node, node));
    if (around && !targets.has(around)) {
      const isOverloaded =
        file.language.hasOverloads === true &&
        functions.some((other) => other !== around && other.name === around.name && other.owner === around.owner);
      targets.set(around, describeFunction(around, file, isOverloaded));
    }
    const code = structuredClone(clip(file.lines[line - 1]?.trim() ?? "", 120));
    byLine.set(line, { kind, file: file.path, line, code, target: around && targets.get(around) });
  }
  return [...byLine.values()].sort((a, b) => a.line - b.line);
}

/** The chosen files of the product's own code. Examples count where nothing else was chosen. */
function sourcesOf(tree: SourceTree): string[] {
  const code = tree.chosen.filter(
    (path) => isCodeFile(path) && (tree.named.has(path) || !isTestCode(path)) && tree.isOwn(path),
  );
  const product = code.filter((path) => tree.named.has(path) || roleOf(path) === "source");
  const sources = product.length > 0 ? product : code;
  for (const path of sources) if (!languageOf(path)) tree.count("other_language");
  return sources.filter(languageOf);
}

function schemaFilesOf(tree: SourceTree): ReturnType<typeof describeSchemas> {
  const candidates = tree.chosen.filter(
    (path) => /\.(json|ya?ml)$/.test(path) && (tree.named.has(path) || roleOf(path) === "config"),
  );
  return candidates.flatMap((path) => {
    const text = tree.read(path, false);
    if (text === undefined || !(tree.named.has(path) || looksLikeJsonSchema(path, text))) return [];
    try {
      return describeSchemas(path, jsonSchemas(path, text));
    } catch (error) {
      if (!(error instanceof Failure)) throw error;
      tree.partial.push({ file: path, line: Number(/^:(\d+)/.exec(error.message.slice(path.length))?.[1] ?? 1) });
      return [];
    }
  });
}

export async function findTargets({ paths, specs }: { paths?: string[]; specs?: string[] }, context: Context) {
  const tree = await SourceTree.open(context, paths);
  const specFiles = specs?.length
    ? (await SourceTree.open(context, specs)).chosen.filter((path) => /\.(mdx?|txt)$/i.test(path))
    : undefined;
  const patterns: Pattern[] = [];
  const schemas = schemaFilesOf(tree);
  const languages = new Set<Language>();
  let files = 0;
  for await (const file of tree.parse(sourcesOf(tree))) {
    files++;
    // A header does not say whether its project is in C or in C++.
    if (!file.path.endsWith(".h")) languages.add(file.language);
    for (const pattern of patternsIn(file)) patterns.push(pattern);
    schemas.push(...describeSchemas(file.path, schemasIn(file)));
  }
  const code = tree.all.filter(
    (path) => languages.has(languageOf(path) as Language) && !/generated|vendored/.test(roleOf(path)),
  );
  await findCalls([...new Set(patterns.flatMap(({ target }) => target ?? []))], code, tree);

  const [sections, scenarios] = [await readSpecSections(tree, specFiles), await readScenarios(tree)];
  return {
    ok: true,
    files,
    target_tests: sections.length + scenarios.length + patterns.length,
    target_parts: { spec_sections: sections.length, scenarios: scenarios.length, patterns: patterns.length },
    conventions: await readConventions(languages, code, tree),
    patterns: patterns.map(({ target, ...pattern }) => ({
      ...pattern,
      function: target?.name,
      signature: target?.signature,
      call: target?.call,
    })),
    schemas,
    spec_sections: sections,
    scenarios: scenarios.map(({ title, file, line }) => ({ title, file, line })),
    partial: tree.partial,
    left_out: tree.leftOut,
    next: "Write a test for each, taking inputs from the fields' mutations, then call test_audit.",
  };
}
