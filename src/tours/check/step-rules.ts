import { error, type Problem, warning } from "../../base/errors/problem.ts";
import { didYouMean } from "../../base/text/nearest.ts";
import { clip, plural } from "../../base/text/wording.ts";
import { type EntryReader, workspacePath } from "../format/document.ts";
import { shortTitle } from "../format/series.ts";
import type { Step, Tour } from "../format/tour.ts";
import { commandArguments, fileLinks, proseOf, type Reference, references } from "../player/description.ts";

const VIEWS = [
  ...["comments", "console", "explorer", "output", "problems", "scm", "search", "terminal"],
  ...["debug", "debug:breakpoints", "debug:callstack", "debug:variables", "debug:watch"],
  ...["extensions", "extensions:disabled", "extensions:enabled"],
];
// Prose may well speak of "a TODO in the code", so only the forms that stand in for text count.
const PLACEHOLDER = /\[(TODO|TBD|FIXME)\b|(?:^|[.!?] )\W*(TODO|TBD|FIXME)\b/m;

function isJsonList(text: string): boolean {
  try {
    return Array.isArray(JSON.parse(text));
  } catch {
    return false;
  }
}

function commandProblems({ commands = [], description }: Step): Problem[] {
  const listed = commands.filter((command) => command.includes("?")).map((command) => command.split("?")[1] ?? "");
  return [...listed, ...commandArguments(description)]
    .filter((text) => !isJsonList(text))
    .map((text) =>
      error("bad_command", `A command's arguments must be a JSON list with no "?" in it, got ${clip(text, 80)}.`),
    );
}

function targetProblems({ uri, view, directory }: Step): Problem[] {
  const problems: Problem[] = [];
  if (uri && !/^[a-z][a-z\d+.-]+:/i.test(uri))
    problems.push(warning("bad_uri", `${uri} has no scheme such as https. Use "file" for a path.`));
  if (view && directory)
    problems.push(warning("view_ignored", 'The player ignores "view" on a step with a directory.'));
  // Views of extensions have dotted or camel-case ids, and cannot be known here.
  else if (view && !VIEWS.includes(view) && !/\.|[a-z][A-Z]/.test(view))
    problems.push(warning("unknown_view", `"${view}" is not a built-in view. ${didYouMean(view, VIEWS, 1)}`));
  return problems;
}

function referenceProblem({ written, tour: title, step }: Reference, tour: Tour, tours: readonly Tour[]): Problem[] {
  const target = title === undefined ? tour : tours.find((other) => shortTitle(other) === title);
  if (target) {
    if (step === undefined || (step >= 1 && step <= target.steps.length)) return [];
    return [
      warning("dead_step_link", `${written} leads nowhere: that tour has ${plural(target.steps.length, "step")}.`),
    ];
  }
  const meant = tours.find(
    (other) => other.title === title || shortTitle(other).toLowerCase() === title?.toLowerCase(),
  );
  if (meant)
    return [warning("dead_tour_link", `${written} stays plain text. The player links only "${shortTitle(meant)}".`)];
  return step === undefined ? [] : [warning("dead_tour_link", `${written} stays plain text: no tour has that title.`)];
}

function linkProblems(description: string, tree: EntryReader): Problem[] {
  return fileLinks(description).flatMap((link) => {
    const { kind } = tree(workspacePath(link));
    if (kind === "outside") return [warning("outside_workspace", `The link to ${link} leaves the workspace.`)];
    return kind === "missing"
      ? [warning("dead_file_link", `The link to ${link} leads to no file in the workspace.`)]
      : [];
  });
}

/** All that a step says besides where it is. Links in a description always lead to the working tree. */
export function stepProblems(step: Step, tour: Tour, tours: readonly Tour[], workingTree: EntryReader): Problem[] {
  const unfinished = [proseOf(step.description), step.title ?? ""].some((text) => PLACEHOLDER.test(text));
  return [
    ...commandProblems(step),
    ...targetProblems(step),
    ...references(step.description).flatMap((reference) => referenceProblem(reference, tour, tours)),
    ...linkProblems(step.description, workingTree),
    ...(unfinished ? [warning("placeholder", "The step still holds a TODO in place of its text.")] : []),
  ];
}
