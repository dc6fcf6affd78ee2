import { posix } from "node:path";
import { countEach } from "../../base/data/groups.ts";
import { oneLine } from "../../base/text/wording.ts";
import type { Language } from "../../repository/languages/common/language.ts";
import type { SourceFile } from "../../repository/languages/common/source-file.ts";
import { languageOf } from "../../repository/languages/index.ts";
import type { SourceTree } from "../../repository/sources/source-tree.ts";
import { isTestCode, mayHoldTests, showsTests } from "../../repository/sources/test-files.ts";

const SAMPLED_FILES = 25;
const MAX_IMPORTS = 12;

const firstMatch = (patterns: Record<string, RegExp>, text: string): string | undefined =>
  Object.keys(patterns).find((name) => patterns[name]?.test(text));

const commonest = (values: readonly (string | undefined)[]): string | undefined =>
  [...countEach(values)].sort((a, b) => b[1] - a[1])[0]?.[0];

/** A test file's name with `*` for its subject, as in `test_*.py`. */
function namePattern(path: string): string {
  const [, before = "", after = ""] =
    /^(test[_-]|spec_|Test(?=[A-Z]))?.*?((?:[._-](?:test|spec)s?|Tests?|Spec|Suite)?\.\w+)$/.exec(
      posix.basename(path),
    ) ?? [];
  return `${before}*${after}`;
}

function sampleOf(file: SourceFile) {
  const { language, text, path } = file;
  const preamble = text.match(/^(package |sys\.path\.).*/gm) ?? [];
  const imports = file.importStatements.filter((statement) => !/^(extends|implements)\b/.test(statement));
  return {
    path,
    framework: firstMatch(language.frameworks, text),
    style: firstMatch(language.importStyles, text),
    imports: [...preamble, ...imports].map(oneLine),
  };
}

/** How the existing tests of each of these languages are written. */
export async function readConventions(languages: ReadonlySet<Language>, paths: readonly string[], tree: SourceTree) {
  const conventions = [];
  for (const language of languages) {
    const possible = paths.filter((path) => languageOf(path) === language && mayHoldTests(path));
    const own = language.inlineTests || !possible.some(isTestCode) ? possible : possible.filter(isTestCode);
    const spread = own.filter((_, at) => at % Math.ceil(own.length / SAMPLED_FILES) === 0);
    const samples: ReturnType<typeof sampleOf>[] = [];
    for await (const file of tree.parse(spread, { counted: false, wanted: showsTests }))
      if (language.tests(file).length > 0) samples.push(sampleOf(file));
    const [framework, import_style] = [
      commonest(samples.map((one) => one.framework)),
      commonest(samples.map(({ style }) => style)),
    ];
    const typical = samples.filter((one) => one.framework === framework && one.style === import_style);
    const folder = commonest(samples.map(({ path }) => posix.dirname(path)));
    const nearby = typical.filter(({ path }) => posix.dirname(path) === folder);
    const example = nearby.find(({ imports }) => imports.length > 2) ?? nearby[0] ?? typical[0] ?? samples[0];
    const file_pattern = commonest(samples.map(({ path }) => namePattern(path)));
    const subject = /^F/.test(language.functionalFile) || /Test/.test(file_pattern ?? "") ? "Functional" : "functional";
    conventions.push({
      language: language.name,
      framework,
      // Cargo runs a new file by itself only from a crate's tests folder.
      folder: language.name === "rust" && folder && !folder.endsWith("tests") ? "tests" : folder,
      file_pattern,
      file_name: file_pattern?.replace("*", subject) ?? language.functionalFile,
      import_style,
      example: example?.path,
      imports: example?.imports.slice(0, MAX_IMPORTS) ?? [],
    });
  }
  return conventions;
}
