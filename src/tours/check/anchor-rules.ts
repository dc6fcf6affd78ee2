import { posix } from "node:path";
import { error, type Problem, warning } from "../../base/errors/problem.ts";
import { plural } from "../../base/text/wording.ts";
import { type Document, type Entry, type EntryReader, workspacePath } from "../format/document.ts";
import type { Selection, Step, Tour } from "../format/tour.ts";
import { locateStep, openStep, type StepLocation } from "../player/locate-step.ts";
import { matchingLines } from "../player/pattern.ts";

const lengthOf = ({ lines }: Document): string => plural(lines.length - Number(lines.at(-1) === ""), "line");

function pathProblems(field: "file" | "directory", written: string, entry: Entry): Problem[] {
  if (entry.kind === "outside")
    return [error("outside_workspace", `${written} is outside the workspace, and was not read.`)];
  if (entry.kind === "missing") {
    const cause = written.includes("\\") ? " Only Windows takes a backslash in a path." : "";
    return [error(`${field}_missing`, `The ${field} ${written} does not exist.${cause}`)];
  }
  if (field === "file" && entry.kind === "directory")
    return [error("not_a_file", `${written} is a folder. Use "directory" for it.`)];
  if (field === "directory" && entry.kind !== "directory" && entry.kind !== "unfetched")
    return [error("not_a_directory", `${written} is a file. Use "file" for it.`)];
  return posix.isAbsolute(written)
    ? [warning("leading_slash", `The player reads ${written} from the workspace root, and other tools may not.`)]
    : [];
}

function selectionProblems({ start, end }: Selection, line: number | undefined, document: Document): Problem[] {
  const span = `${start.line}:${start.character} to ${end.line}:${end.character}`;
  if (Math.max(start.line, end.line) > document.lines.length)
    return [error("selection_out_of_range", `The selection from ${span} is past the end of ${lengthOf(document)}.`)];
  const order = end.line - start.line || end.character - start.character;
  if (order < 0) return [error("selection_reversed", `The selection from ${span} ends before it starts.`)];
  const problems: Problem[] = [];
  if (order === 0) problems.push(warning("selection_empty", `The selection from ${span} selects nothing.`));
  const beyond = [start, end].find((at) => at.character > (document.lines[at.line - 1]?.length ?? 0) + 1);
  if (beyond)
    problems.push(warning("column_out_of_range", `Line ${beyond.line} ends before character ${beyond.character}.`));
  if (line && (line < start.line || line > end.line))
    problems.push(warning("line_outside_selection", `The step is on line ${line}, but selects from ${span}.`));
  return problems;
}

function searchProblems({ by, line, search }: StepLocation, file: string, document: Document): Problem[] {
  if (!search) return [];
  const { pattern, lines, failure } = search;
  if (failure) return [error(failure.code, failure.message)];
  if (lines.length === 0)
    return [
      error(`${by}_not_found`, `The ${by} /${pattern}/ matches nothing in ${file}, so the step lands at its end.`),
    ];
  if (by === "pattern") {
    const message = `The pattern /${pattern}/ matches lines ${lines.join(", ")} of ${file}. The player takes the first.`;
    return lines.length > 1 ? [warning("pattern_ambiguous", message)] : [];
  }
  // CT1.1 also matches CT1.10, which does no harm as long as the step's own marker comes first.
  const isOwn = matchingLines(`${pattern}(?!\\d)`, document)[0] === line;
  return isOwn
    ? []
    : [error("marker_ambiguous", `The marker /${pattern}/ first matches a later step's, at ${file}:${line}.`)];
}

function locationProblems(tour: Tour, number: number, step: Step, document: Document): Problem[] {
  const { file = "the embedded text", line, selection, pattern } = step;
  const location = locateStep(tour, number, step, document);
  const problems = [
    ...searchProblems(location, file, document),
    ...(selection ? selectionProblems(selection, line, document) : []),
  ];
  if (line && !location.found)
    problems.push(
      error("line_out_of_range", `Line ${line} is past the end of ${file}, which has ${lengthOf(document)}.`),
    );
  if (location.by === "nothing" && step.file)
    problems.push(warning("no_anchor", `With no line, selection or pattern, the step lands at the end of ${file}.`));
  const unused =
    line && pattern ? locateStep(tour, number, { description: "", file, pattern }, document).search?.lines : [];
  if (line && unused?.length && !unused.includes(line))
    problems.push(
      warning("pattern_ignored", `The pattern matches line ${unused[0]}, but "line" wins and says ${line}.`),
    );
  return problems;
}

/** Whether a step's file, folder and position exist. */
export function anchorProblems(tour: Tour, number: number, step: Step, tree: EntryReader): Problem[] {
  const { file, directory, contents, line, selection, pattern } = step;
  const entry = openStep(step, tree);
  const problems = [
    ...(directory ? pathProblems("directory", directory, tree(workspacePath(directory))) : []),
    ...(entry && file && !contents ? pathProblems("file", file, entry) : []),
  ];
  if (entry?.kind === "text") problems.push(...locationProblems(tour, number, step, entry.document));
  if (entry?.kind === "unreadable") problems.push(warning("unreadable_file", entry.reason));
  if (!entry && !step.uri && !directory && (line || selection || pattern))
    problems.push(warning("anchor_without_file", "The step has a position but no file, so it opens an empty page."));
  return problems;
}
