import { error, type Problem } from "../../base/errors/problem.ts";
import { clip } from "../../base/text/wording.ts";
import type { Drift } from "../drift/drift.ts";
import type { Verdict } from "../drift/origins.ts";
import { documentOf, type EntryReader, workspacePath } from "../format/document.ts";
import { type Place, type Step, showPlace, type Tour } from "../format/tour.ts";
import { locateStep, openStep } from "../player/locate-step.ts";
import { anchorProblems } from "./anchor-rules.ts";

export interface StepState extends Verdict {
  /** Where the player puts the step as it is written. */
  lands: Place;
  problems: Problem[];
}

// These leave the step's code where it is.
const MILD_ERRORS = new Set(["selection_reversed"]);

function driftProblem({ status, place = {}, since, was }: Drift, step: Step, lands: Place): Problem {
  const code = was ? `\`${clip(was, 80)}\`` : was === "" ? "The blank line" : step.file ? "The file" : "The folder";
  const from = showPlace({ ...lands, line: step.line ?? step.selection?.end.line });
  const subject = `${code} (${from} in ${since.slice(0, 7)})`;
  if (status === "moved") return error(status, `${subject} is now at ${showPlace(place)}.`);
  if (status === "gone") return error(status, `${subject} no longer exists.`);
  return showPlace(place) === from
    ? error(status, `${subject} was rewritten. If the step still belongs there, update its description.`)
    : error(status, `${subject} has changed, and may now be at ${showPlace(place)}.`);
}

/** A step's status, from history where there is some, else from whether its anchor resolves. */
export function stateOf(tour: Tour, number: number, step: Step, tree: EntryReader, drift?: Drift): StepState {
  const entry = openStep(step, tree);
  const document = documentOf(entry);
  const lands: Place = {
    file: entry && step.file && workspacePath(step.file),
    directory: step.directory && workspacePath(step.directory),
    line: document && locateStep(tour, number, step, document).line,
  };
  const problems = anchorProblems(tour, number, step, tree);
  if (drift && drift.status !== "ok") {
    const { status, place, repair } = drift;
    return { status, place, repair, lands, problems: [driftProblem(drift, step, lands)] };
  }
  const broken = problems.some(({ severity, code }) => severity === "error" && !MILD_ERRORS.has(code));
  return broken ? { status: "gone", lands, problems } : { status: "ok", place: lands, lands, problems };
}
