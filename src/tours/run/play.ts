import type { Context } from "../../base/call/context.ts";
import { Failure } from "../../base/errors/failure.ts";
import { clip, plural } from "../../base/text/wording.ts";
import { stateOf } from "../check/status.ts";
import { findDrift } from "../drift/drift.ts";
import { discoverTours, selectLoadedTour } from "../format/discover.ts";
import { type Document, documentOf } from "../format/document.ts";
import { isVisible, markerOf, nextTour, previousTour, primaryTour, stepTitle } from "../format/series.ts";
import { isLoaded, type Selection, type Tour } from "../format/tour.ts";
import { openCheckout } from "../player/checkout.ts";
import { shellLines } from "../player/description.ts";
import { openStep } from "../player/locate-step.ts";

const LINES_ABOVE = 5;
const LINES_BELOW = 10;
const LONGEST_EXCERPT = 80;
const LONGEST_LINE = 240;

export type PlayedTour = Awaited<ReturnType<typeof playTour>>;
export type PlayedStep = PlayedTour["steps"][number];

const unlessEmpty = <T>(list: T[]): T[] | undefined => (list.length > 0 ? list : undefined);

function excerpt({ lines }: Document, line: number, selection?: Selection) {
  const last = Math.max(lines.length - Number(lines.at(-1) === ""), line);
  let [from, to] = [line - LINES_ABOVE, line + LINES_BELOW];
  if (selection && selection.start.line <= last) {
    const [top, bottom] = [Math.min(selection.start.line, line) - 2, Math.max(selection.end.line, line) + 2];
    from = Math.max(top, line + 2 - LONGEST_EXCERPT);
    to = Math.min(bottom, from + LONGEST_EXCERPT);
  }
  from = Math.max(from, 1);
  const shown = lines.slice(from - 1, Math.min(to, last)).map((text) => clip(text, LONGEST_LINE));
  return { code: shown.join("\n"), code_line: from };
}

/** A marker's comment may go on to name its step, as in `CT1.2 - Parse the header`. */
function markerTitle(tour: Tour, number: number, text = ""): string | undefined {
  const marker = markerOf(tour, number);
  const at = marker ? text.indexOf(marker) : -1;
  return marker && at >= 0 ? /^\s*[-:]\s*(.+)/.exec(text.slice(at + marker.length))?.[1] : undefined;
}

export function listTours({ workspace }: Context) {
  const files = discoverTours(workspace);
  const loaded = files.filter(isLoaded);
  const primary = primaryTour(loaded.map(({ tour }) => tour).filter(isVisible));
  return {
    tours: loaded.map(({ path, tour }) => ({
      title: tour.title,
      path,
      total: tour.steps.length,
      description: tour.description && clip(tour.description, 300),
      primary: tour === primary || undefined,
      hidden: !isVisible(tour) || undefined,
    })),
    problems: files.flatMap((file) =>
      file.tour ? [] : file.problems.map((problem) => ({ ...problem, file: file.path })),
    ),
  };
}

/** Every step of a tour with its code. A step that moved is shown where its code is now. */
export async function playTour(
  context: Context,
  name: string,
  onDocument?: (step: number, document: Document) => void,
) {
  const files = discoverTours(context.workspace);
  const file = selectLoadedTour(context.workspace, files, name);
  const { tour, path } = file;
  const checkout = await openCheckout(context, [tour]);
  const { tree, pinnedTo, problems: refProblems } = checkout.filesFor(tour);
  const drift = await findDrift(checkout, [file]);

  const steps = tour.steps.map((written, at) => {
    const number = at + 1;
    const { status, place, repair, lands, problems } = stateOf(tour, number, written, tree, drift.steps.get(written));
    const step = { ...written, ...repair };
    const shown = repair ? { ...lands, ...place } : lands;
    const document = documentOf(openStep(step, tree));
    if (document) onDocument?.(number, document);
    const line = document && (shown.line ?? lands.line ?? 1);
    return {
      step: number,
      title: stepTitle(step) ?? (step.line ? undefined : markerTitle(tour, number, document?.lines[(line ?? 0) - 1])),
      description: step.description,
      status,
      ...shown,
      lands: repair && lands,
      selection: document && step.selection,
      ...(document && line && excerpt(document, line, step.selection)),
      uri: step.uri,
      view: step.view,
      commands: step.commands,
      shell: unlessEmpty(shellLines(step.description)),
      problems: unlessEmpty(
        [...file.problems.filter((problem) => problem.step === number), ...problems].filter(
          ({ severity }) => severity === "error",
        ),
      ),
    };
  });
  const visible = files.flatMap((other) => other.tour ?? []).filter(isVisible);
  return {
    title: tour.title,
    path,
    description: tour.description,
    total: steps.length,
    pinned_to: pinnedTo,
    hidden: !isVisible(tour) || undefined,
    previous_tour: previousTour(tour, visible)?.title,
    next_tour: nextTour(tour, visible)?.title,
    note: drift.note,
    problems: unlessEmpty([
      ...file.problems.filter(({ step, code }) => !step && code !== "unknown_field"),
      ...refProblems,
    ]),
    steps,
  };
}

export function assertHasStep({ title, total }: PlayedTour, step: number): void {
  if (step > Math.max(total, 1))
    throw new Failure("no_such_step", `"${title}" has ${plural(total, "step")}, so there is no step ${step}.`);
}

/** One step when `step` is given alone; without it, the tour from its start. */
export async function playSteps(
  context: Context,
  { tour, step, count }: { tour: string; step?: number; count?: number },
) {
  const played = await playTour(context, tour);
  const first = step ?? 1;
  assertHasStep(played, first);
  const steps = played.steps.slice(first - 1, first - 1 + (count ?? (step ? 1 : played.total)));
  const following = first + steps.length;
  const onward =
    following <= played.total
      ? `Call tour_run with step ${following} to go on.`
      : played.next_tour && `The tour ends here, and leads on to "${played.next_tour}".`;
  const drifted = steps.some(({ status }) => status === "moved");
  return { ...played, steps, next: drifted ? "This tour has drifted; tour_check with fix repairs it." : onward };
}
