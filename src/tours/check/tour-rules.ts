import { errorMessage } from "../../base/errors/failure.ts";
import { error, type Problem, warning } from "../../base/errors/problem.ts";
import { didYouMean } from "../../base/text/nearest.ts";
import { evaluateWhen, nextTour, PLATFORM } from "../format/series.ts";
import type { Step, Tour } from "../format/tour.ts";

const MOST_CONTENT_STEPS = 2;
// A few stops need no introduction and no farewell.
const SHORTEST_STORY = 4;

function whenProblems({ when }: Tour): Problem[] {
  if (!when) return [];
  try {
    evaluateWhen(when);
  } catch (thrown) {
    const message = `"when" is not valid JEXL, which keeps the player from listing any tour: ${errorMessage(thrown)}`;
    return [error("bad_when", message)];
  }
  const names = when.replace(/"[^"]*"|'[^']*'/g, "").match(/(?<![\w.$])[a-z_$][\w$]*/gi) ?? [];
  const unknown = names.find((name) => ![...Object.keys(PLATFORM), "true", "false", "in"].includes(name));
  const known = Object.keys(PLATFORM).join(", ");
  return unknown ? [warning("unknown_when_name", `"when" takes ${unknown} as false. The player knows ${known}.`)] : [];
}

function leadsBackToItself(tour: Tour, tours: readonly Tour[]): boolean {
  const seen = new Set<Tour>();
  for (let next = nextTour(tour, tours); next && !seen.has(next); next = nextTour(next, tours)) seen.add(next);
  return seen.has(tour);
}

function seriesProblems(tour: Tour, tours: readonly Tour[]): Problem[] {
  const others = tours.filter((other) => other !== tour);
  const problems: Problem[] = [];
  // Tours for different platforms may share a title, or each be primary.
  const rivals = others.filter(({ when }) => !when || !tour.when || when === tour.when);
  if (tour.title && rivals.some(({ title }) => title === tour.title))
    problems.push(warning("duplicate_title", `Another tour is also called "${tour.title}". Links reach only one.`));
  const primary = tour.isPrimary && rivals.find(({ isPrimary }) => isPrimary);
  if (primary) problems.push(warning("several_primary", `"${primary.title}" is also primary. Only one tour can be.`));
  if (tour.nextTour && !nextTour(tour, tours)) {
    const hint =
      didYouMean(
        tour.nextTour,
        others.map(({ title }) => title),
        1,
      ) ?? "";
    problems.push(warning("next_tour_missing", `No tour has the title "${tour.nextTour}". ${hint}`.trim()));
  }
  if (leadsBackToItself(tour, tours))
    problems.push(warning("next_tour_loop", "The chain of next tours leads back to this one."));
  return problems;
}

const isContentOnly = ({ file, directory, uri, contents, view, commands }: Step): boolean =>
  !(file || directory || uri || contents || view || commands?.length);

function narrativeProblems({ steps, description }: Tour): Problem[] {
  const problems: Problem[] = [];
  const [first, last] = [steps[0], steps.at(-1)];
  const contentSteps = steps.filter(isContentOnly).length;
  if (contentSteps > MOST_CONTENT_STEPS)
    problems.push(
      warning("many_content_steps", `${contentSteps} steps show no code. One to open and one to close are enough.`),
    );
  if (!first || !last || steps.length < SHORTEST_STORY) return problems;
  const orients = isContentOnly(first) || first.directory || first.line === 1 || /readme|\.md$/i.test(first.file ?? "");
  if (!orients && !description)
    problems.push({
      ...warning("no_orientation", "The tour starts in the code, with nothing that says what it is about."),
      step: 1,
    });
  if (!isContentOnly(last))
    problems.push({
      ...warning("no_closing", "The tour ends without a closing step on what to do next."),
      step: steps.length,
    });
  return problems;
}

/** Faults of a tour as a whole. `tours` holds it and all the others. */
export const tourProblems = (tour: Tour, tours: readonly Tour[]): Problem[] => [
  ...whenProblems(tour),
  ...seriesProblems(tour, tours),
  ...narrativeProblems(tour),
];
