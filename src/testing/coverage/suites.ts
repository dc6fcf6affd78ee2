import type { Problem } from "../../base/errors/problem.ts";
import { plural } from "../../base/text/wording.ts";
import { roleOf } from "../../repository/projects/file-roles.ts";
import type { SourceTree } from "../../repository/sources/source-tree.ts";
import { Locator } from "./locate.ts";
import { Coverage, type FileCoverage, type Report } from "./model.ts";
import { readReport } from "./read-report.ts";

export interface Suite {
  name: string;
  format: Report["format"];
  files: Coverage;
}

const NOT_GO_CODE = /^\s*(\/\/.*|[})]*|\} else \{)\s*$/;

/** Reads each report into the suite of its name, by the workspace's paths. */
export async function readSuites(
  given: readonly { name: string; report: string }[],
  tree: SourceTree,
): Promise<{ suites: Suite[]; problems: Problem[] }> {
  const { workspace } = tree.context;
  const locator = new Locator(tree);
  const suites = new Map<string, Suite>();
  const problems: Problem[] = [];
  const leftOut = new Set<string>();

  /** False for a file that is left out, which is counted once however many reports have it. */
  function admit(path: string, coverage: FileCoverage, format: Report["format"], report: string): boolean {
    if (leftOut.has(path)) return false;
    const isOwn = tree.isOwn(path);
    if (isOwn && !locator.isListed(path)) tree.count("ignored");
    const lines = isOwn && locator.isListed(path) ? tree.read(path)?.split("\n") : undefined;
    if (!lines) {
      leftOut.add(path);
      return false;
    }
    if ([...coverage.lines.keys()].some((line) => line > lines.length))
      problems.push({
        severity: "warning",
        code: "stale_report",
        file: path,
        message: `${report} has lines past the end of ${path}. Run the tests again.`,
      });
    // A Go profile gives blocks, which take in blank lines, comments and closing braces.
    if (format === "go") coverage.keepLines((line) => !NOT_GO_CODE.test(lines[line - 1] ?? "?"));
    return true;
  }

  for (const { name, report } of given) {
    const { format, files, sourceRoots } = await readReport(report, tree.context);
    const suite = suites.get(name) ?? { name, format, files: new Coverage() };
    suites.set(name, suite);
    const reportPath = workspace.relative(workspace.readPath(report));
    const unmatched: string[] = [];
    for (const [written, coverage] of files) {
      await tree.context.yieldToEventLoop();
      const path = locator.locate(written, reportPath, sourceRoots);
      if (path) {
        if (admit(path, coverage, format, report)) suite.files.of(path).merge(coverage);
      } else if (roleOf(written) === "vendored") tree.count("vendored");
      else {
        unmatched.push(written);
        suite.files.of(written).merge(coverage);
      }
    }
    if (unmatched.length > 0)
      problems.push({
        severity: "warning",
        code: "source_not_found",
        file: reportPath,
        message: `${report} names ${plural(unmatched.length, "file")} with no single match in the workspace, such as ${unmatched[0]}.`,
      });
    if (suite.files.size === 0)
      problems.push({
        severity: "error",
        code: "nothing_measured",
        file: reportPath,
        message: `${report} covers only generated, vendored or ignored files. Turn on source maps.`,
      });
  }
  return { suites: [...suites.values()], problems };
}
