import type { Context } from "../../base/call/context.ts";
import { invalidArgument } from "../../base/errors/failure.ts";
import { error, hasErrors, warning, worstFirst } from "../../base/errors/problem.ts";
import { didYouMean } from "../../base/text/nearest.ts";
import { readChanges } from "../../repository/history/changes.ts";
import { readEntry, stepPath, workspacePath } from "../format/document.ts";
import { docStops, pathsIn } from "./docs.ts";
import { findFocus } from "./focus.ts";
import { readImports } from "./imports.ts";
import { type Depth, type Intent, readIntent } from "./intent.ts";
import { readmeStop } from "./orientation.ts";
import { overviewStops } from "./overview.ts";
import { readProjectFiles } from "./project-files.ts";
import { pullRequestStops } from "./pull-request.ts";
import { type PlanInputs, type Proposal, type Stop, samePath, stopIn } from "./stop.ts";

export interface PlanRequest {
  request?: string;
  persona?: string;
  depth?: Depth;
  focus?: string;
  files?: string[];
  base?: string;
  from_docs?: boolean;
}

const FEWEST_DOC_STOPS = 3;

/** Each of `files`, and each file that the request names. */
function requiredStops(
  { workspace }: Context,
  inputs: PlanInputs,
  { files = [], request = "" }: PlanRequest,
): Proposal {
  const { project } = inputs;
  const named = pathsIn(request)
    .map(({ written }) => workspacePath(written))
    .filter((path) => project.fileSet.has(path));
  const given = files.map((path) => stepPath(workspace, path));
  const proposal: Proposal = { stops: [], problems: [] };
  for (const path of new Set([...given, ...named])) {
    const { kind } = readEntry(workspace, path);
    const refuse = (code: string, message: string): unknown =>
      proposal.problems.push({ ...error(code, message.trim()), file: path });
    if (kind === "outside") refuse("outside_workspace", `${path} is outside the workspace, and was not read.`);
    else if (kind === "missing")
      refuse("file_missing", `${path} does not exist. ${didYouMean(path, project.files) ?? ""}`);
    else
      proposal.stops.push(
        kind === "directory" ? { directory: path, why: "Asked for." } : stopIn(inputs, path, "Asked for."),
      );
  }
  return proposal;
}

const including = (stops: readonly Stop[], required: readonly Stop[]): Stop[] => [
  ...stops,
  ...required.filter((stop) => !stops.some((other) => samePath(stop, other))),
];

async function propose(
  context: Context,
  inputs: PlanInputs,
  args: PlanRequest,
  required: Stop[],
  { min, max }: Intent["range"],
): Promise<Proposal> {
  // One step is left for the closing words.
  const room = Math.max(max - 1, min);
  const spare = Math.max(room - required.length, 1);
  if (args.base !== undefined) {
    const { stops, problems } = pullRequestStops(inputs, await readChanges(context, args.base), spare);
    return { stops: including(stops, required), problems };
  }
  if (!args.from_docs) return { stops: overviewStops(inputs, required, room, min), problems: [] };
  const { stops, problems } = docStops(inputs, spare - 1);
  const opening = readmeStop(inputs);
  const mentioned = including(
    [...opening, ...stops.filter((stop) => !opening.some((other) => samePath(stop, other)))],
    required,
  );
  if (stops.length >= FEWEST_DOC_STOPS) return { stops: mentioned, problems };
  const note = warning("few_mentions", "The docs name few paths, so stops from the code itself were added.");
  return {
    stops: including(mentioned, overviewStops(inputs, [], room, min)).slice(0, Math.max(room, mentioned.length)),
    problems: [note, ...problems],
  };
}

export async function planTour(context: Context, args: PlanRequest) {
  if (args.base !== undefined && args.from_docs)
    throw invalidArgument("A plan comes from a diff or from the docs, so give base or from_docs, not both.");
  const project = await readProjectFiles(context);
  const { persona, depth, range, subject } = readIntent(args, project.files.length);
  const { graph, unread } = await readImports(context, project);
  // A diff or the docs already say what the tour is about, so only an explicit focus narrows them.
  const takesSubject = args.focus !== undefined || (args.base === undefined && !args.from_docs && !persona.broad);
  const focus = takesSubject ? findFocus(project, graph, args.focus, subject) : undefined;
  const inputs = { project, graph, persona, focus };
  const required = requiredStops(context, inputs, args);
  const { stops, problems } = await propose(context, inputs, args, required.stops, range);

  problems.push(...required.problems, ...project.problems, ...unread);
  if (args.focus !== undefined && !focus)
    problems.push(
      warning("focus_not_found", `No path, definition or code matches "${args.focus}", so the plan is not narrowed.`),
    );
  if (persona.name === "pr-reviewer" && args.base === undefined)
    problems.push(warning("no_base", "Give base, the branch that the change goes into, to plan from its diff."));
  if (project.files.length === 0) problems.push(warning("no_files", "The workspace has no files to tour."));
  const { name, goal, cover, avoid } = persona;
  return {
    ok: !hasErrors(problems),
    persona: name,
    depth,
    focus: focus?.label,
    step_range: { min: range.min, max: Math.max(range.max, stops.length) },
    guidance: { goal, cover, avoid },
    stops,
    problems: worstFirst(problems),
    next: "Read each stop, keep those that serve this reader, and call tour_write with their symbols or quotes.",
  };
}
