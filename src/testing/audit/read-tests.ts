import type { Dialect } from "../../repository/languages/common/language.ts";
import type { SourceFile } from "../../repository/languages/common/source-file.ts";
import { contains, detached, inside, lineOf, rangeOf, spanOf, wordsIn } from "../../repository/syntax/nodes.ts";
import { findKinds } from "../../repository/syntax/parse.ts";
import { Evidence, type Helper } from "./evidence.ts";
import { type FixtureSource, fixturesIn } from "./fixtures.ts";
import { judge } from "./judge.ts";
import { type Group, groupOf, REQUIREMENT_TAG } from "./measures.ts";
import type { Suspicion } from "./rules.ts";

const SILENCER = /plumbline-ignore(-file)?\b([\w ,]*)/;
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
  suspicions: Suspicion[];
  /** The rules that comments silence, with `*` for all. */
  silenced: readonly string[];
}

/** What outlives a file's syntax tree. */
export interface FileRecord {
  path: string;
  dialect: Dialect;
  tests: TestRecord[];
  helpers: Helper[];
  /** The words of its imports and supertypes. */
  mentions: string[];
  fixtures?: FixtureSource;
}

const NONE: readonly string[] = [];

function silencersIn(file: SourceFile): { line?: number; rules: string[] }[] {
  if (!file.text.includes("plumbline-ignore")) return [];
  return findKinds(file.root, file.dialect.kinds.comment).flatMap((comment) => {
    const [found, wholeFile, list = ""] = SILENCER.exec(comment.text()) ?? [];
    const rules = wordsIn(list);
    return found ? { line: wholeFile ? undefined : lineOf(comment), rules: rules.length > 0 ? rules : ["*"] } : [];
  });
}

/** Reads a file's helpers, and judges its tests if it is `audited`. */
export function readTests(file: SourceFile, audited: boolean): FileRecord {
  const found = file.dialect.tests(file);
  const evidence = new Evidence(file, found);
  const silencers = silencersIn(file);
  const tests = (audited ? found : []).map((test): TestRecord => {
    const range = rangeOf(test.node);
    const span = spanOf(test.node);
    const lastLine = range.end.line + 1;
    let firstLine = range.start.line + 1;
    while (COMMENT_OR_ATTRIBUTE.test(file.lines[firstLine - 2] ?? "")) firstLine--;
    const lines = file.lines.slice(firstLine - 1, lastLine);
    const tag = REQUIREMENT_TAG.exec(lines.find((line) => REQUIREMENT_TAG.test(line)) ?? "")?.[0];
    const label = lines.filter((line) => /scenario\W*\d|REQ-\d/i.test(line)).join("\n");
    const silenced = silencers
      .filter(({ line = firstLine }) => firstLine <= line && line <= lastLine)
      .flatMap(({ rules }) => rules);
    const isLooped = evidence.loops.some(
      (loop) => contains(loop, span) || (contains(span, loop) && inside(evidence.checks, loop).length > 0),
    );
    return {
      name: test.name,
      line: test.line,
      firstLine,
      lastLine,
      via: test.via,
      group: groupOf(test, tag),
      tag: tag && detached(tag),
      label: label ? detached(label) : undefined,
      crossVariant: Boolean(test.parameterised) || isLooped,
      suspicions: judge(test, evidence),
      silenced: silenced.length > 0 ? silenced : NONE,
    };
  });
  return {
    path: file.path,
    dialect: file.dialect,
    tests,
    helpers: evidence.helpers,
    mentions: [...new Set(file.imports.flatMap(wordsIn))],
    fixtures: file.dialect.name === "python" ? fixturesIn(file) : undefined,
  };
}
