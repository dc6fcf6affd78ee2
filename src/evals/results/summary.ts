import { error, hasErrors, type Problem, warning, worstFirst } from "../../base/errors/problem.ts";
import { wilsonInterval } from "../../base/statistics/proportion.ts";
import { plural } from "../../base/text/wording.ts";
import type { Criterion } from "../plan/types.ts";
import type { Run } from "../store/runs.ts";
import { countScores, type ScoreCounts } from "../store/score-counts.ts";

export type Status = "running" | "completed" | "stopped" | "awaiting_grades";

function summarizeEvaluator(run: Run, { name, direction }: Criterion, tally: ScoreCounts) {
  const { scored, errors, skipped, passed, origin, sum, squares } = tally;
  const rated = scored > 0 && direction !== "neutral";
  const variance = Math.max(0, squares - sum ** 2 / scored) / (scored - 1);
  return {
    name,
    direction,
    scored,
    errors,
    pending: run.rows - scored - errors - skipped,
    skipped,
    passed,
    pass_rate: rated ? passed / scored : null,
    interval: rated ? wilsonInterval(passed, scored) : null,
    mean: scored > 0 ? (origin * scored + sum) / scored : null,
    stderr: scored > 1 ? Math.sqrt(variance / scored) : null,
    ...(run.plan.repeats > 1 && { flaky: tally.flaky }),
  };
}

export type EvaluatorSummary = ReturnType<typeof summarizeEvaluator>;

export function statusOf({ state }: Run, tallies: readonly ScoreCounts[]): Status {
  if (state === "finished") return tallies.some(({ awaiting }) => awaiting > 0) ? "awaiting_grades" : "completed";
  return state === "stopped" ? "stopped" : "running";
}

function gateProblems({ name, direction, scored, errors, passed }: EvaluatorSummary, minimum?: number): Problem[] {
  if (scored === 0) {
    const hint = errors > 0 ? "" : " A label counts only with choices that give it a score.";
    return [error("nothing_scored", `"${name}" scored no row.${hint}`)];
  }
  const rate = passed / (scored + errors);
  if (minimum !== undefined && direction !== "neutral" && rate < minimum) {
    const counted = errors > 0 ? `, counting ${plural(errors, "error")}` : "";
    const message = `"${name}" passed ${passed} of ${plural(scored + errors, "row")}${counted}, under min_pass_rate ${minimum}.`;
    return [error("below_min_pass_rate", message)];
  }
  if (errors === 0) return [];
  const message = `"${name}" had an error on ${plural(errors, "row")}, which its pass_rate leaves out.`;
  return [warning("row_errors", message)];
}

function problemsOf(run: Run, status: Status, evaluators: readonly EvaluatorSummary[]): Problem[] {
  const problems = [...run.warnings];
  if (status === "stopped" && run.stop) {
    const { code, message, hint } = run.stop;
    problems.unshift({ severity: "error", code, message: hint ? `${message} ${hint}` : message });
  }
  if (status === "running" && run.notice) problems.push(warning("delayed", run.notice));
  if (status === "completed")
    problems.push(...evaluators.flatMap((evaluator) => gateProblems(evaluator, run.plan.min_pass_rate)));
  return worstFirst(problems);
}

function nextStep({ id }: Run, status: Status, evaluators: readonly EvaluatorSummary[]): string | undefined {
  if (status === "running") return `Call eval_results with run "${id}" and wait_seconds to wait for the rest.`;
  if (status === "stopped") return `Call eval_run with resume "${id}" to finish it.`;
  if (status === "awaiting_grades") return `Call eval_grade with run "${id}" to grade the pending rows.`;
  if (evaluators.some(({ errors }) => errors > 0))
    return `Read the errors with eval_results (only "errors"), or retry them with eval_run and resume "${id}".`;
  if (evaluators.some(({ pass_rate }) => pass_rate !== null && pass_rate < 1))
    return `Call eval_results with run "${id}" and only "failed" to read the failures.`;
  return undefined;
}

export async function summarize(run: Run, yieldToEventLoop: () => Promise<void>) {
  const tallies = run.tallies ?? (await countScores(run, yieldToEventLoop));
  const evaluators = run.plan.evaluators.map((plan, at) => summarizeEvaluator(run, plan, tallies[at] as ScoreCounts));
  const status = statusOf(run, tallies);
  const problems = problemsOf(run, status, evaluators);
  const { input_tokens: input, output_tokens: output, model_calls: calls, cached_calls } = run;
  return {
    ok: status === "completed" && !hasErrors(problems),
    run: run.id,
    name: run.name ?? undefined,
    status,
    rows: run.rows,
    repeats: run.plan.repeats > 1 ? run.plan.repeats : undefined,
    evaluators,
    tokens: calls + cached_calls > 0 ? { input, output, calls, cached_calls } : undefined,
    problems,
    next: nextStep(run, status, evaluators),
  };
}

export type Summary = Awaited<ReturnType<typeof summarize>>;
