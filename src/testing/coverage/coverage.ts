import { posix } from "node:path";
import type { Context } from "../../base/call/context.ts";
import { hasErrors, worstFirst } from "../../base/errors/problem.ts";
import { claimOutput } from "../../base/workspace/output.ts";
import { changedLines } from "../../repository/history/changed-lines.ts";
import { roleOf } from "../../repository/projects/file-roles.ts";
import { SourceTree } from "../../repository/sources/source-tree.ts";
import { Coverage } from "./model.ts";
import { readSuites, type Suite } from "./suites.ts";

// A longer list would not fit a page of the result.
const LINES_PER_ENTRY = 1000;

export interface CoverageArguments {
  suites: { name: string; report: string }[];
  base?: string;
  min_percent?: number;
  output?: string;
  overwrite?: boolean;
}

/** The lines that pass a test, by file, the files with most first. */
function linesWhere(
  coverage: Coverage,
  isWanted: (path: string, line: number) => boolean,
): { file: string; lines: number[] }[] {
  return [...coverage]
    .map(([file, { lines }]) => ({
      file,
      lines: [...lines.keys()].filter((line) => isWanted(file, line)).sort((a, b) => a - b),
    }))
    .sort((a, b) => b.lines.length - a.lines.length)
    .flatMap(({ file, lines }) =>
      Array.from({ length: Math.ceil(lines.length / LINES_PER_ENTRY) }, (_, at) => ({
        file,
        lines: lines.slice(at * LINES_PER_ENTRY, (at + 1) * LINES_PER_ENTRY),
      })),
    );
}

const reaches = ({ files }: Suite, path: string, line: number): boolean => files.get(path)?.lines.get(line) ?? false;

export async function splitCoverage(
  { suites: given, base, min_percent = 0, output, overwrite }: CoverageArguments,
  context: Context,
) {
  const page = output ? await claimOutput(context.workspace, { output, overwrite }, [".html"]) : undefined;
  const tree = await SourceTree.open(context);
  // Only the ignored files that a report names matter here.
  delete tree.leftOut.ignored;
  const changed = base ? await changedLines(context, base, false) : undefined;
  const { suites, problems } = await readSuites(given, tree);

  const reported = new Set(suites.flatMap(({ files }) => [...files.keys()]));
  const endings = new Set([...reported].map((path) => posix.extname(path)));
  const unreported = tree.all.filter(
    (path) =>
      endings.has(posix.extname(path)) &&
      roleOf(path) === "source" &&
      !reported.has(path) &&
      !path.endsWith(".d.ts") &&
      (changed?.has(path) ?? true),
  );
  const combined = new Coverage();
  for (const { files } of suites)
    for (const [path, file] of files) {
      if (changed) file.keepLines((line) => changed.get(path)?.(line, line) ?? false);
      if (file.lines.size > 0) combined.of(path).merge(file);
    }

  const only = (suites.length > 1 ? suites : []).flatMap((suite) =>
    linesWhere(suite.files, (path, line) =>
      suites.every((other) => reaches(other, path, line) === (other === suite)),
    ).map((entry) => ({ suite: suite.name, ...entry })),
  );
  const never = linesWhere(combined, (path, line) => !combined.get(path)?.lines.get(line));
  const untaken = linesWhere(combined, (path, line) => {
    const file = combined.get(path);
    return Boolean(file?.lines.get(line)) && [...(file?.branches.get(line)?.values() ?? [])].includes(false);
  });
  const { lines } = combined.tallies;
  if (lines.covered * 100 < min_percent * lines.total)
    problems.push({
      severity: "error",
      code: "below_minimum",
      message: `${lines.covered} of ${lines.total} lines are covered, which is under ${min_percent}%.`,
    });
  if (page)
    await page.write((await import("./page.ts")).coveragePage({ suites, combined, unreported, base, problems, tree }));
  return {
    ok: !hasErrors(problems),
    suites: suites.map(({ name, format, files }) => ({
      name,
      format,
      ...files.tallies,
      only_lines: only.reduce((sum, entry) => sum + (entry.suite === name ? entry.lines.length : 0), 0),
    })),
    combined: combined.tallies,
    only,
    never,
    untaken_branches: untaken,
    unreported,
    problems: worstFirst(problems),
    left_out: tree.leftOut,
    output: page?.path,
    next: never.length > 0 ? "For each line that nothing reaches, add a scenario or remove the code." : undefined,
  };
}
