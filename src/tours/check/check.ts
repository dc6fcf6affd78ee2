import type { Context } from "../../base/call/context.ts";
import { hasErrors, type Problem, worstFirst } from "../../base/errors/problem.ts";
import { listFiles } from "../../base/git/list-files.ts";
import { plural } from "../../base/text/wording.ts";
import { type DriftReport, findDrift } from "../drift/drift.ts";
import type { Status } from "../drift/origins.ts";
import { discoverTours, selectTour } from "../format/discover.ts";
import { placeProblems } from "../format/edit.ts";
import { atStep, isLoaded, type LoadedTour, type Place, type Tour, type TourFile } from "../format/tour.ts";
import { type Checkout, openCheckout } from "../player/checkout.ts";
import { applyRepairs, type Repair } from "./repair.ts";
import { stateOf } from "./status.ts";
import { stepProblems } from "./step-rules.ts";
import { tourProblems } from "./tour-rules.ts";

interface CheckedTour {
  path: string;
  title?: string;
  pinned_to?: string;
  problems: Problem[];
  steps: (Place & { step: number; status: Status; fixed?: boolean })[];
}

/** Every check of one tour. `tours` holds it and the others that it may link to. */
export function checkTour(
  checkout: Checkout,
  file: TourFile,
  tours: readonly Tour[],
  drift?: DriftReport,
): CheckedTour {
  const { path, tour } = file;
  if (!tour) return { path, problems: placeProblems(file, file.problems), steps: [] };
  const refFiles = checkout.filesFor(tour);
  const problems = [...file.problems, ...refFiles.problems];
  const steps = tour.steps.map((step, at) => {
    const state = stateOf(tour, at + 1, step, refFiles.tree, drift?.steps.get(step));
    problems.push(...atStep(at + 1, [...state.problems, ...stepProblems(step, tour, tours, checkout.tree)]));
    return { step: at + 1, status: state.status, ...state.place };
  });
  problems.push(...tourProblems(tour, tours));
  return {
    path,
    title: tour.title,
    pinned_to: refFiles.pinnedTo,
    problems: worstFirst(placeProblems(file, problems)),
    steps,
  };
}

function repairsFor(files: readonly LoadedTour[], drift: DriftReport): Repair[] {
  const anchorsOf = ({ steps }: Tour): Repair["anchors"] =>
    new Map(
      steps.flatMap((step, at) => {
        const repair = drift.steps.get(step)?.repair;
        return repair ? [[at + 1, repair] as const] : [];
      }),
    );
  return files.map((file) => ({ file, anchors: anchorsOf(file.tour) })).filter(({ anchors }) => anchors.size > 0);
}

/** Checks a tour as its repair left it. The steps that were not repaired keep what history said of them. */
function checkRepaired(
  checkout: Checkout,
  old: Tour,
  fixed: LoadedTour,
  tours: readonly Tour[],
  drift: DriftReport,
): CheckedTour {
  const drifts = old.steps.map((step) => drift.steps.get(step));
  const remaining = fixed.tour.steps.flatMap((step, at) =>
    drifts[at] && !drifts[at].repair ? [[step, drifts[at]] as const] : [],
  );
  const series = tours.map((tour) => (tour === old ? fixed.tour : tour));
  const checked = checkTour(checkout, fixed, series, { steps: new Map(remaining) });
  const steps = checked.steps.map((step, at) =>
    drifts[at]?.repair ? { ...step, status: "moved" as const, fixed: true } : step,
  );
  return { ...checked, steps };
}

function summarise(tours: readonly CheckedTour[]) {
  const steps = tours.flatMap((tour) => tour.steps);
  const problems = tours.flatMap((tour) => tour.problems);
  const having = (wanted: Status): number => steps.filter(({ status }) => status === wanted).length;
  const errors = problems.filter(({ severity }) => severity === "error").length;
  return {
    tours: tours.length,
    steps: steps.length,
    ok: having("ok"),
    moved: having("moved"),
    gone: having("gone"),
    unsure: having("unsure"),
    fixed: steps.filter(({ fixed }) => fixed).length,
    errors,
    warnings: problems.length - errors,
  };
}

function advice({ tours, moved, fixed, gone, unsure }: ReturnType<typeof summarise>): string | undefined {
  if (tours === 0) return "There are no tours here; tour_plan proposes one.";
  if (moved > fixed) return `Call tour_check with fix to repair ${plural(moved - fixed, "moved step")}.`;
  if (gone + unsure > 0) return "Read the code of each gone or unsure step, then anchor it anew or remove it.";
  return undefined;
}

/** A check of no tours passes, so it should at least say when it was started in the wrong folder. */
async function strayNote(context: Context): Promise<string | undefined> {
  const strays = (await listFiles(context)).filter((path) => path.endsWith(".tour"));
  if (strays.length === 0) return undefined;
  return `The player would not find ${plural(strays.length, "tour")}, such as ${strays[0]}. Name one, or use its project as the root.`;
}

export async function checkTours(context: Context, args: { tour?: string; fix?: boolean }) {
  const found = discoverTours(context.workspace);
  const files = args.tour === undefined ? found : [selectTour(context.workspace, found, args.tour)];
  const loaded = files.filter(isLoaded);
  const series = [...new Set([...found, ...files])].filter(isLoaded).map(({ tour }) => tour);
  const checkout = await openCheckout(
    context,
    loaded.map(({ tour }) => tour),
  );
  const drift = await findDrift(checkout, loaded);
  const repaired = args.fix ? await applyRepairs(checkout, repairsFor(loaded, drift)) : undefined;

  const checked: CheckedTour[] = [];
  for (const file of files) {
    await context.yieldToEventLoop();
    const fixed = isLoaded(file) && repaired?.get(file);
    checked.push(
      fixed ? checkRepaired(checkout, file.tour, fixed, series, drift) : checkTour(checkout, file, series, drift),
    );
  }
  const tours = checked.toSorted((a, b) => Number(hasErrors(b.problems)) - Number(hasErrors(a.problems)));
  const summary = summarise(tours);
  return {
    ok: summary.errors === 0,
    summary,
    drift_checked: !drift.note,
    note: files.length === 0 ? await strayNote(context) : drift.note,
    tours,
    next: advice(summary),
  };
}
