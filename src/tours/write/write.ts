import { existsSync } from "node:fs";
import { posix } from "node:path";
import type { Context } from "../../base/call/context.ts";
import { Failure } from "../../base/errors/failure.ts";
import { error, hasErrors, type Problem, warning, worstFirst } from "../../base/errors/problem.ts";
import { listFiles } from "../../base/git/list-files.ts";
import { lineEndOf } from "../../base/text/lines.ts";
import { didYouMean } from "../../base/text/nearest.ts";
import { clip } from "../../base/text/wording.ts";
import { slugOf } from "../../base/text/words.ts";
import { writeAtomically } from "../../base/workspace/atomic-write.ts";
import { checkTour } from "../check/check.ts";
import { keepSnapshots } from "../drift/snapshots.ts";
import { discoverTours, MAIN_FILES, tourFolders } from "../format/discover.ts";
import { documentOf, type EntryReader, stepPath } from "../format/document.ts";
import { parseTour } from "../format/parse.ts";
import type { Step, Tour } from "../format/tour.ts";
import { openCheckout } from "../player/checkout.ts";
import { locateStep, openStep } from "../player/locate-step.ts";
import { assertUniquePattern, type Candidate, type Locator, resolveLocator, Unresolved } from "./resolve.ts";

const SCHEMA = "https://aka.ms/codetour-schema";

export interface Draft {
  title: string;
  steps: (Step & Locator)[];
  description?: string;
  persona?: string;
  focus?: string;
  path?: string;
  overwrite?: boolean;
  ref?: string;
  is_primary?: boolean;
  next_tour?: string;
  when?: string;
  step_marker?: string;
}

type WriteProblem = Problem & { candidates?: Candidate[] };

function defaultPath({ title, persona, focus }: Draft): string {
  const parts = [persona, focus].map((part) => slugOf(part ?? "")).filter(Boolean);
  return `.tours/${slugOf((parts.join("-") || slugOf(title)).slice(0, 100)) || "tour"}.tour`;
}

async function anchorStep(tour: Tour, number: number, draft: Step & Locator, tree: EntryReader): Promise<Step> {
  const { quote, symbol, select, title, file, directory, uri, description, ...rest } = draft;
  const step = { title, file, directory, uri, ...rest, description };
  const entry = openStep(step, tree);
  const document = documentOf(entry);
  if (quote !== undefined || symbol !== undefined) {
    if (!file || uri) throw new Failure("no_file", 'A quote or a symbol needs a "file", and no "uri".');
    if (step.pattern || step.selection)
      throw new Failure("two_anchors", "Give a quote or a symbol, or else a pattern or a selection, but not both.");
    if (entry?.kind === "unreadable") throw new Failure("unreadable_file", entry.reason);
    if (entry?.kind === "unfetched") throw new Failure("unknown_ref", `${file} cannot be read as of ${tour.ref}.`);
    const { line: _, ...others } = rest;
    return {
      title,
      file,
      directory,
      ...(document && (await resolveLocator(file, document, draft))),
      ...others,
      description,
    };
  }
  if (select) throw new Failure("nothing_to_select", '"select" needs a quote or a symbol.');
  if (!document || !file) return step;
  if (step.pattern && !step.line && !step.selection) assertUniquePattern(file, document, step.pattern);
  // A step with no anchor would land at the end of its file.
  return locateStep(tour, number, step, document).by === "nothing"
    ? { title, file, directory, line: 1, ...rest, description }
    : step;
}

/** A tour that replaces another keeps its indentation and line ends, so that the diff shows only what changed. */
function serialise(tour: Tour, replaced = ""): string {
  const indent = /^[ \t]+(?=")/m.exec(replaced)?.[0] ?? "  ";
  return `${JSON.stringify({ $schema: SCHEMA, ...tour }, null, indent)}\n`.replaceAll("\n", lineEndOf(replaced));
}

async function withNearestPaths(context: Context, tour: Tour, problems: WriteProblem[]): Promise<WriteProblem[]> {
  const isMissing = ({ code }: Problem): boolean => code === "file_missing" || code === "directory_missing";
  const files = problems.some(isMissing) ? await listFiles(context) : [];
  return problems.map((problem) => {
    if (!isMissing(problem)) return problem;
    const { file = "", directory = "" } = tour.steps[(problem.step ?? 0) - 1] ?? {};
    const namesakes = files.filter((other) => posix.basename(other) === posix.basename(file));
    const hint =
      problem.code === "file_missing"
        ? didYouMean(file, namesakes.length > 0 ? namesakes : files)
        : didYouMean(directory, files.map(posix.dirname));
    return { ...problem, message: `${problem.message} ${hint ?? ""}`.trim() };
  });
}

function placeOf(tour: Tour, step: Step, at: number, tree: EntryReader) {
  const document = documentOf(openStep(step, tree));
  const location = document && locateStep(tour, at + 1, step, document);
  const line = location?.found && location.by !== "nothing" ? location.line : undefined;
  const text = line === undefined ? undefined : clip(document?.lines[line - 1]?.trim() ?? "", 100);
  return { step: at + 1, file: step.file, directory: step.directory, line, text };
}

export async function writeTour(context: Context, draft: Draft) {
  const { workspace } = context;
  const target = workspace.writePath(draft.path ?? defaultPath(draft), [".tour"]);
  const path = workspace.relative(target);
  if (existsSync(target) && !draft.overwrite)
    throw new Failure(
      "output_exists",
      `${path} already exists.`,
      "Choose another path, or pass overwrite to replace it.",
    );

  const drafts = draft.steps.map((step) => ({
    ...step,
    file: step.file ? stepPath(workspace, step.file) : undefined,
    directory: step.directory ? stepPath(workspace, step.directory) : undefined,
  }));
  const { title, description, ref, is_primary: isPrimary, next_tour: nextTour, when, step_marker: stepMarker } = draft;
  const outline: Tour = { title, description, ref, isPrimary, nextTour, when, stepMarker, steps: drafts };
  const checkout = await openCheckout(context, [outline]);
  const { tree, pinnedTo } = checkout.filesFor(outline);
  const problems: WriteProblem[] = [];
  const steps: Step[] = [];
  for (const [at, step] of drafts.entries()) {
    try {
      steps.push(await anchorStep(outline, at + 1, step, tree));
    } catch (thrown) {
      if (!(thrown instanceof Failure)) throw thrown;
      const candidates = thrown instanceof Unresolved ? thrown.candidates : undefined;
      problems.push({ ...error(thrown.code, thrown.message), step: at + 1, file: step.file, candidates });
      steps.push({ file: step.file, description: step.description });
    }
  }

  const existing = discoverTours(workspace);
  const file = parseTour(path, serialise({ ...outline, steps }, existing.find((other) => other.path === path)?.text));
  const tour = file.tour as Tour;
  const series = [...existing.flatMap((other) => (other.path !== path && other.tour) || []), tour];
  const unresolved = new Set(problems.map(({ step }) => step));
  for (const { file: _, line: __, ...problem } of checkTour(checkout, file, series).problems)
    if (!unresolved.has(problem.step)) problems.push(problem);
  if (!MAIN_FILES.includes(path) && !tourFolders(workspace).some((folder) => path.startsWith(`${folder}/`)))
    problems.push(
      warning("not_discovered", `The player does not look in ${posix.dirname(path)}/. Tours belong in .tours/.`),
    );

  const ok = !hasErrors(problems);
  if (ok && !pinnedTo) await keepSnapshots(checkout, [{ path, steps: tour.steps }]);
  if (ok) await writeAtomically(target, file.text);
  return {
    ok,
    path,
    written: ok,
    steps: tour.steps.map((step, at) => placeOf(tour, step, at, tree)),
    problems: worstFirst(await withNearestPaths(context, tour, problems)),
    next: ok
      ? "Read it back with tour_run, as its reader would."
      : "Nothing was written: mend the errors and call tour_write again.",
  };
}
