import { posix, relative } from "node:path";
import type { Context } from "../../src/base/call/context.ts";
import type { Problem } from "../../src/base/errors/problem.ts";
import { joinLines } from "../../src/base/text/lines.ts";
import { plural } from "../../src/base/text/wording.ts";
import { forwardSlashes, resolveLinks } from "../../src/base/workspace/paths.ts";
import type { ResultOf } from "../../src/host/tool/definition.ts";
import { isSelected, showPlace } from "../../src/tours/format/tour.ts";
import type { checkOutput, exportOutput, planOutput, runOutput, writeOutput } from "./schemas.ts";

type Check = ResultOf<typeof checkOutput>;
type PlayedStep = NonNullable<ResultOf<typeof runOutput>["steps"]>[number];

const problemLine = ({ severity, code, step, message }: Problem): string =>
  `  ${(["moved", "gone", "unsure"].includes(code) ? code : severity).padEnd(8)}${step ? `step ${step}: ` : ""}${message}`;

export function renderPlan({
  persona,
  depth,
  focus,
  step_range,
  guidance,
  stops,
  problems,
}: ResultOf<typeof planOutput>): string {
  const length = [...new Set([step_range.min, step_range.max])].join(" to ");
  const rows = stops.map(
    (stop, at) =>
      `${String(at + 1).padStart(2)}. ${showPlace(stop)}${stop.symbol ? `  ${stop.symbol}` : ""}\n    ${stop.why}`,
  );
  return joinLines(
    `A ${depth} tour for the ${persona}${focus ? `, on ${focus}` : ""}: ${length} steps`,
    `Goal:  ${guidance.goal}\nCover: ${guidance.cover}\nAvoid: ${guidance.avoid}\n`,
    ...rows,
    problems.length > 0 && "",
    ...problems.map(problemLine),
  );
}

export function renderWrite({ path, written, steps, problems }: ResultOf<typeof writeOutput>): string {
  const rows = steps.map((step) =>
    `${String(step.step).padStart(2)}. ${showPlace(step) || "(no file)"}  ${step.text ?? ""}`.trimEnd(),
  );
  return joinLines(
    written ? `Wrote ${path}` : `${path} was not written.`,
    ...(written ? rows : []),
    ...problems.map(problemLine),
  );
}

export const renderExport = ({ output, total, problems }: ResultOf<typeof exportOutput>): string =>
  joinLines(`Wrote ${output} with ${plural(total, "step")}.`, ...problems.map(problemLine));

/** The code of a step with its line numbers. `>` marks the step's line, and `|` the rest of its selection. */
export function codeLines({ code, code_line: first = 1, line, selection }: PlayedStep): string[] {
  const rows = code?.split("\n") ?? [];
  const width = String(first + rows.length - 1).length;
  return rows.map((text, at) => {
    const number = first + at;
    const mark = number === line ? ">" : isSelected(selection, number) ? "|" : " ";
    return `${mark} ${String(number).padStart(width)}  ${text}`.trimEnd();
  });
}

export const stepHeading = (step: PlayedStep, total: number): string =>
  [`Step ${step.step} of ${total}`, step.title].filter(Boolean).join(": ");

/** What a step would do in the editor, and what is wrong with it. */
export const stepNotes = ({ uri, view, commands = [], problems = [] }: PlayedStep): string[] => [
  ...(uri ? [`Opens ${uri}`] : []),
  ...(view ? [`Focuses the ${view} view`] : []),
  ...commands.map((command) => `Editor command (not run): ${command}`),
  ...problems.map((problem) => problemLine({ ...problem, step: undefined }).trimStart()),
];

function renderStep(step: PlayedStep, total: number): string {
  const blocks = [
    joinLines(`── ${stepHeading(step, total)}`, showPlace(step) || undefined),
    step.description.trim(),
    codeLines(step).join("\n"),
    stepNotes(step).join("\n"),
  ];
  return blocks.filter(Boolean).join("\n\n");
}

export function renderRun(result: ResultOf<typeof runOutput>): string {
  const { tours, problems = [], steps = [], total = 0 } = result;
  if (tours) {
    const rows = tours.map(({ title, path, total, primary, hidden }) => {
      const facts = [plural(total, "step"), primary && "primary", hidden && "hidden on this platform"].filter(Boolean);
      return `${title} (${facts.join(", ")})\n  ${path}`;
    });
    return (
      joinLines(...rows, ...problems.map(({ file, message }) => `${file}: ${message}`)) || "There are no tours here."
    );
  }
  const { title, description, pinned_to, next_tour, note } = result;
  const heading = joinLines(
    `${title}${pinned_to ? ` (as of ${pinned_to})` : ""}`,
    description,
    ...problems.map(problemLine),
  );
  const onward = steps.at(-1)?.step === total && next_tour && `Next tour: ${next_tour}`;
  return [heading, ...steps.map((step) => renderStep(step, total)), onward, note].filter(Boolean).join("\n\n");
}

/** GitHub's workflow commands, whose paths start at the checkout and not at our root. */
function annotations({ tours, note }: Check, { env, workspace }: Context): string[] {
  const escaped = (text: string, special: RegExp): string => text.replace(special, encodeURIComponent);
  const folder = env.GITHUB_WORKSPACE ? relative(resolveLinks(env.GITHUB_WORKSPACE), workspace.root) : "";
  const annotate = ({ severity, code, message, file = "", line = 1, step }: Problem): string => {
    const path = escaped(posix.join(folder.startsWith("..") ? "" : forwardSlashes(folder), file), /[%\r\n:,]/g);
    return `::${severity} file=${path},line=${line},title=${step ? `Step ${step} ` : "Tour "}(${code})::${escaped(message, /[%\r\n]/g)}`;
  };
  return [
    ...tours.flatMap(({ problems }) => problems.map(annotate)),
    ...(note ? [`::notice::${escaped(note, /[%\r\n]/g)}`] : []),
  ];
}

export function renderCheck(result: Check, context: Context): string {
  const { summary, note } = result;
  if (summary.tours === 0) return joinLines("There are no tours here.", note);
  const reports = result.tours.flatMap(({ path, problems, steps }) => {
    const fixed = steps
      .filter((step) => step.fixed)
      .map((step) => `  fixed   step ${step.step}: now at ${showPlace(step)}`);
    return fixed.length + problems.length > 0 ? [joinLines(path, ...fixed, ...problems.map(problemLine), "")] : [];
  });
  const unfixed = summary.moved - summary.fixed;
  const counts = Object.entries({
    ok: summary.ok,
    fixed: summary.fixed,
    moved: unfixed,
    gone: summary.gone,
    unsure: summary.unsure,
  })
    .filter(([, count]) => count > 0)
    .map(([status, count]) => `${count} ${status}`);
  const size = `${plural(summary.tours, "tour")}, ${plural(summary.steps, "step")}`;
  return joinLines(
    ...reports,
    `${size}: ${counts.join(", ") || "none"}. ${plural(summary.errors, "error")}, ${plural(summary.warnings, "warning")}.`,
    unfixed > 0 && `"plumbline tour check --fix" repairs the moved ${unfixed === 1 ? "step" : "steps"}.`,
    ...result.tours.map(
      ({ path, pinned_to }) => pinned_to && `${path} was checked as of its ref, ${pinned_to}, and not for drift.`,
    ),
    note,
    ...(context.env.GITHUB_ACTIONS === "true" ? annotations(result, context) : []),
  );
}
