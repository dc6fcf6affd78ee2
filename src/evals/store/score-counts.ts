import type { Criterion } from "../plan/types.ts";
import type { Run } from "./runs.ts";
import { keyRange, rowKey } from "./schema.ts";

const ROWS_PER_TURN = 20_000;

/**
 * One evaluator's rows, each reduced over its repeats. A row is pending until all its repeats are over,
 * an error if any of them is, and skipped if none gave a score.
 */
export interface ScoreCounts {
  scored: number;
  errors: number;
  skipped: number;
  /** Of the pending rows, those that wait for the agent. */
  awaiting: number;
  passed: number;
  /** Rows that pass in some repeats and fail in others. */
  flaky: number;
  /** Sums of the scores less `origin`, and of their squares. The shift keeps the variance of large scores exact. */
  origin: number;
  sum: number;
  squares: number;
}

/** The SQL for whether a score passes. */
export function passSql(score: string, { direction, threshold }: Criterion): string {
  if (direction === "neutral") return "NULL";
  return `(${score} ${direction === "maximize" ? ">=" : "<="} ${Number(threshold)})`;
}

function tallySql(criterion: Criterion, repeats: number): string {
  const source = "FROM scores WHERE key BETWEEN @first AND @last AND evaluator = @evaluator";
  const over = `(sum(status != 'awaiting') = ${repeats})`;
  const passed = passSql("score", criterion);
  const reduced =
    repeats === 1
      ? `SELECT score, status = 'failed' AS error, status = 'completed' AND score IS NULL AS skip,
          status = 'awaiting' AS waits, 0 AS mixed ${source}`
      : `SELECT iif(sum(status = 'completed') = ${repeats}, round(avg(score), 12), NULL) AS score,
          ${over} AND max(status = 'failed') AS error,
          sum(status = 'completed') = ${repeats} AND count(score) = 0 AS skip,
          max(status = 'awaiting') AS waits, min(${passed}) < max(${passed}) AS mixed ${source} GROUP BY key`;
  return `SELECT count(score) AS scored, total(error) AS errors, total(skip) AS skipped, total(waits) AS awaiting,
    total(${passed}) AS passed, total(mixed) AS flaky,
    total(score - @origin) AS sum, total((score - @origin) * (score - @origin)) AS squares FROM (${reduced})`;
}

/** Pauses after each slice of rows. */
function* counting(run: Run): Generator<void, ScoreCounts[]> {
  const { database, number, plan } = run;
  const firstScore = database
    .prepare("SELECT round(score) FROM scores WHERE key BETWEEN ? AND ? AND evaluator = ? AND score NOT NULL LIMIT 1")
    .pluck();
  const tallies: ScoreCounts[] = [];
  for (const [evaluator, criterion] of plan.evaluators.entries()) {
    const origin = (firstScore.get(...keyRange(number), evaluator) as number | undefined) ?? 0;
    const tally = { scored: 0, errors: 0, skipped: 0, awaiting: 0, passed: 0, flaky: 0, origin, sum: 0, squares: 0 };
    const query = database.prepare(tallySql(criterion, plan.repeats));
    for (let row = 1; row <= run.rows; row += ROWS_PER_TURN) {
      const [first, last] = [rowKey(number, row), rowKey(number, row + ROWS_PER_TURN - 1)];
      const counts = query.get({ first, last, evaluator, origin }) as ScoreCounts;
      for (const [name, count] of Object.entries(counts)) tally[name as keyof ScoreCounts] += count;
      yield;
    }
    tallies.push(tally);
  }
  return tallies;
}

export async function countScores(run: Run, yieldToEventLoop: () => Promise<void>): Promise<ScoreCounts[]> {
  for (const steps = counting(run); ; await yieldToEventLoop()) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}

/** For use inside a transaction, which must not await. */
export function countScoresNow(run: Run): ScoreCounts[] {
  for (const steps = counting(run); ; ) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}
