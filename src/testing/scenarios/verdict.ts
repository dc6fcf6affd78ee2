import { posix } from "node:path";
import { structuredPatch } from "diff";
import picomatch from "picomatch";
import { compilePattern } from "../../base/patterns/compile.ts";
import { withDeadline } from "../../base/patterns/deadline.ts";
import { clip } from "../../base/text/wording.ts";
import type { Fault, Observation } from "./execute.ts";
import type { Expectations } from "./format.ts";
import type { Scenario } from "./load.ts";

const shown = (value: unknown): string => clip(JSON.stringify(value), 300);

function unmatched(what: string, text: string, patterns: readonly string[] = []): string[] {
  const plain = text.replaceAll("\r\n", "\n");
  // As in PCRE, `$` also matches before a final line end.
  const matches = (pattern: string): boolean =>
    pattern === ""
      ? plain === ""
      : [plain, plain.replace(/\n$/, "")].some((form) => compilePattern(pattern).test(form));
  return withDeadline(`A pattern for ${what}`, () => patterns.filter((pattern) => !matches(pattern))).map(
    (pattern) => `Expected ${what} to ${pattern === "" ? "be empty" : `match /${pattern}/`}, got ${shown(plain)}.`,
  );
}

function unmetFiles({ files = {} }: Expectations, seen: Observation): string[] {
  return Object.entries(files).flatMap(([given, wanted]) => {
    const path = posix.normalize(given).replace(/\/$/, "");
    const exists = seen.files.has(path) || seen.folders.has(path);
    if (exists !== Boolean(wanted)) return `Expected ${path} ${wanted ? "" : "not "}to exist.`;
    return Array.isArray(wanted) ? unmatched(path, seen.files.get(path) ?? "", wanted) : [];
  });
}

function unmetQueries({ sql = [] }: Expectations, { answers }: Observation): string[] {
  return sql.flatMap(({ database, query, rows }, at) => {
    const { rows: got, error } = answers[at] ?? {};
    if (!got) return `${database}: ${query}: ${error}.`;
    // SQLite stores true as 1.
    const wanted = rows.map((row) => row.map((cell) => (typeof cell === "boolean" ? Number(cell) : cell)));
    return JSON.stringify(got) === JSON.stringify(wanted)
      ? []
      : `Expected ${shown(wanted)} from "${query}", got ${shown(got)}.`;
  });
}

/** The expectations that one run does not meet. */
export function unmet({ expect }: Scenario, seen: Observation): Fault[] {
  const { exit_code = seen.exitCode } = expect;
  const complaint = seen.stderr && ` Its stderr: ${shown(seen.stderr)}`;
  const messages = {
    exit_code:
      exit_code === seen.exitCode ? [] : [`Expected exit code ${exit_code}, got ${seen.exitCode}.${complaint}`],
    stdout: unmatched("stdout", seen.stdout, expect.stdout),
    stderr: unmatched("stderr", seen.stderr, expect.stderr),
    files: unmetFiles(expect, seen),
    sql: unmetQueries(expect, seen),
  };
  return Object.entries(messages).flatMap(([code, list]) => list.map((message) => ({ code, message })));
}

/** All that the two runs must agree on, by name. Each run's own folder is masked too. */
function comparable({ masks, ignoreFiles, expect }: Scenario, seen: Observation): Map<string, string> {
  const mask = (text: string): string =>
    masks.reduce((masked, pattern) => masked.replace(pattern, "<masked>"), text.replaceAll(seen.folder, "<folder>"));
  const isIgnored = picomatch(ignoreFiles, { dot: true });
  return withDeadline(
    "A mask",
    () => {
      const parts = new Map([
        ["exit code", `${seen.exitCode}\n`],
        ["stdout", mask(seen.stdout)],
        ["stderr", mask(seen.stderr)],
      ]);
      for (const [path, text] of [...seen.files].sort()) {
        // Names that differ only in a masked id stand together.
        const name = `file ${mask(path)}`;
        if (!isIgnored(path)) parts.set(name, (parts.get(name) ?? "") + mask(text));
      }
      for (const [at, { rows = [] }] of seen.answers.entries())
        parts.set(`rows of "${expect.sql?.[at]?.query}"`, rows.map((row) => `${mask(JSON.stringify(row))}\n`).join(""));
      return parts;
    },
    5000,
  );
}

function diffOf(command: string, entry: string): string {
  const hunks = structuredPatch("", "", command, entry, "", "", { context: 2, timeout: 500 })?.hunks;
  const lines = hunks?.flatMap(({ oldStart, lines: changed }) => [
    `@@ line ${oldStart} @@`,
    ...changed.map((line) => clip(line, 200)),
  ]);
  return clip(["--- command", "+++ entry", ...(lines ?? ["(too different to compare by line)"])].join("\n"), 1200);
}

export function disagreements(scenario: Scenario, command: Observation, entry: Observation): Fault[] {
  const [first, second] = [comparable(scenario, command), comparable(scenario, entry)];
  return [...new Set([...first.keys(), ...second.keys()])].flatMap((name): Fault[] => {
    const [left, right] = [first.get(name), second.get(name)];
    if (left === right) return [];
    if (left === undefined || right === undefined)
      return [
        { code: "disagree", message: `Only the ${left === undefined ? "entry" : "command"} leaves the ${name}.` },
      ];
    return [{ code: "disagree", message: `The two runs differ in ${name}.`, diff: diffOf(left, right) }];
  });
}
