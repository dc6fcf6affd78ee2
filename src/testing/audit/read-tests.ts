import type { Language } from "../../repository/languages/common/language.ts";
import type { SourceFile } from "../../repository/languages/common/source-file.ts";
import { contains, inside, wordsIn } from "../../repository/syntax/node-parts.ts";
import { FileChecks, type Helper } from "./file-checks.ts";
import { type FixtureSource, fixturesIn } from "./fixtures.ts";
import { judgeTest } from "./judge-test.ts";
import type { Candidate } from "./rules.ts";
import { type Group, groupOf, REQUIREMENT_TAG } from "./test-groups.ts";

const SILENCER = /plumbline-ignore(-file)?\b([\w ,]*)/;
const SCENARIO_LABEL = /scenario\W*\d|REQ-\d/i;
const COMMENT_OR_ATTRIBUTE = /^\s*(\/\/|\/?\*|#)/;

export interface TestRecord {
  name: string;
  line: number;
  firstLine: number;
  lastLine: number;
  via?: string;
  group: Group;
  tag?: string;
  /** The lines that say which scenario it is for. */
  label?: string;
  crossVariant: boolean;
  candidates: Candidate[];
  /** The rules that comments silence, with `*` for all. */
  silenced: readonly string[];
}

/** What outlives a file's syntax tree. */
export interface FileRecord {
  path: string;
  language: Language;
  tests: TestRecord[];
  /** Also where they were not asked for, and so are not listed. */
  hasTests: boolean;
  helpers: Helper[];
  /** The words of its imports and supertypes. */
  mentions: string[];
  fixtures?: FixtureSource;
}

function silencersIn(file: SourceFile): { line?: number; rules: string[] }[] {
  if (!file.text.includes("plumbline-ignore")) return [];
  return file.root.findAll(...file.language.kinds.comment).flatMap((comment) => {
    const [found, wholeFile, list = ""] = SILENCER.exec(comment.text) ?? [];
    const rules = wordsIn(list);
    return found ? { line: wholeFile ? undefined : comment.line, rules: rules.length > 0 ? rules : ["*"] } : [];
  });
}

/** Reads a file's helpers, and judges its tests if it is `audited`. */
export function readTests(file: SourceFile, audited: boolean): FileRecord {
  const found = file.language.tests(file);
  const fileChecks = new FileChecks(file, found);
  const silencers = silencersIn(file);
  const hasLabels = REQUIREMENT_TAG.test(file.text) || SCENARIO_LABEL.test(file.text);
  const tests = (audited ? found : []).map((test): TestRecord => {
    const { node } = test;
    const lastLine = node.endLine;
    let firstLine = node.line;
    while (COMMENT_OR_ATTRIBUTE.test(file.lines[firstLine - 2] ?? "")) firstLine--;
    const lines = hasLabels ? file.lines.slice(firstLine - 1, lastLine) : [];
    const tag = REQUIREMENT_TAG.exec(lines.find((line) => REQUIREMENT_TAG.test(line)) ?? "")?.[0];
    const label = lines.filter((line) => SCENARIO_LABEL.test(line)).join("\n");
    const silenced = silencers
      .filter(({ line = firstLine }) => firstLine <= line && line <= lastLine)
      .flatMap(({ rules }) => rules);
    const isLooped = fileChecks.loops.some(
      (loop) => contains(loop, node) || (contains(node, loop) && inside(fileChecks.checks, loop).length > 0),
    );
    return {
      name: test.name,
      line: test.line,
      firstLine,
      lastLine,
      via: test.via,
      group: groupOf(test, tag),
      tag,
      label: label || undefined,
      crossVariant: Boolean(test.parameterised) || isLooped,
      candidates: judgeTest(test, fileChecks),
      silenced,
    };
  });
  const record = {
    tests,
    hasTests: found.length > 0,
    helpers: fileChecks.helpers,
    mentions: [...new Set(file.importStatements.flatMap(wordsIn))],
    fixtures: file.language.name === "python" ? fixturesIn(file) : undefined,
  };
  return { path: file.path, language: file.language, ...structuredClone(record) };
}
