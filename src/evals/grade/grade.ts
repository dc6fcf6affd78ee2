import type { Context } from "../../base/call/context.ts";
import { Failure } from "../../base/errors/failure.ts";
import type { Problem } from "../../base/errors/problem.ts";
import { findChoice } from "../evaluators/verdict.ts";
import { claimRunOutput, problemsWriting, writeRun } from "../outputs/write.ts";
import { AGENT } from "../plan/types.ts";
import { summarize } from "../results/summary.ts";
import { completed } from "../steps/outcome.ts";
import { type JobEvent, outcomeWriter } from "../store/outcomes.ts";
import { readTrial } from "../store/rows.ts";
import { findRun, loadRun, type Run, updateRun } from "../store/runs.ts";
import { countScoresNow } from "../store/score-counts.ts";
import { awaitingItems, gradeKeyOf } from "./items.ts";

export interface GivenGrade {
  item: string;
  label: string;
  explanation: string;
}

const refused = (fault: string, hint: string): Failure =>
  new Failure("invalid_grade", `${fault} No grade was saved.`, hint);

function eventOf(run: Run, { item, label: given, explanation }: GivenGrade): JobEvent {
  const { row, repeat, evaluator } = gradeKeyOf(run, item);
  const { model, choices = {} } = run.plan.evaluators[evaluator] ?? {};
  const stored = model === AGENT && row > 0 ? readTrial(run, row, repeat)?.scores[evaluator] : undefined;
  // A grade may be corrected, but a row that was never put to the agent takes none.
  if (stored?.status !== "awaiting" && !Object.hasOwn(choices, stored?.value?.label ?? ""))
    throw refused(`${run.id} has no item "${item}".`, "Copy item from the result of eval_grade.");
  const label = findChoice(given, choices);
  if (label === undefined)
    throw refused(`The label "${given}" of ${item} is not a choice.`, `Use one of ${Object.keys(choices).join(", ")}.`);
  if (!explanation.trim()) throw refused(`${item} has no explanation.`, "Say what in the row decided the label.");
  const outcome = completed({ score: choices[label], label, explanation });
  return { job: { row, repeat, evaluators: [evaluator] }, evaluator, outcome };
}

function save({ workspace, env }: Context, { database, number }: Run, grades: readonly GivenGrade[]): void {
  const items = new Set<string>();
  const twice = grades.find(({ item }) => items.size === items.add(item).size);
  if (twice) throw refused(`${twice.item} is graded twice.`, "Give each item once.");
  const write = database.transaction(() => {
    const run = loadRun(workspace, number);
    if (run.state === "running")
      throw new Failure(
        "run_busy",
        `${run.id} is still running.`,
        "Wait with eval_results, then send the grades again.",
      );
    outcomeWriter(run, env)(grades.map((grade) => eventOf(run, grade)));
    updateRun(run, { tallies: countScoresNow(run) });
  });
  write.immediate();
}

/** The file that the run was asked to write still shows these rows as pending. */
const refreshOutput = (context: Context, run: Run): Promise<Problem[]> =>
  problemsWriting(run.plan.output, async () => {
    const output = await claimRunOutput(context.workspace, run.plan);
    if (output) await writeRun(context, run, output);
  });

export async function gradeRun(context: Context, args: { run: string; grades?: GivenGrade[] }) {
  const { grades = [] } = args;
  const found = findRun(context.workspace, args.run);
  if (!found.plan.evaluators.some(({ model }) => model === AGENT))
    throw new Failure(
      "nothing_to_grade",
      `${found.id} has no judge whose model is agent.`,
      "Read it with eval_results.",
    );
  if (grades.length > 0) save(context, found, grades);
  const run = loadRun(context.workspace, found.number);
  const items = awaitingItems(run);
  const { ok, status, evaluators, problems, next } = await summarize(run, context.yieldToEventLoop);
  const common = { run: run.id, status, saved: grades.length, pending: items.total, items };
  if (items.total > 0)
    return {
      ok: true,
      ...common,
      next: "Judge each item by its prompt, then call eval_grade with grades and no cursor.",
    };
  const unwritten = grades.length > 0 ? await refreshOutput(context, run) : [];
  return { ok: ok && unwritten.length === 0, ...common, evaluators, problems: [...unwritten, ...problems], next };
}
