import { LazyList } from "../../base/call/lazy-list.ts";
import { Failure } from "../../base/errors/failure.ts";
import { didYouMean } from "../../base/text/nearest.ts";
import { type EvaluatorPlan, passes } from "../plan/types.ts";
import { readTrials, type Trial, trialBatches } from "../store/rows.ts";
import type { Run } from "../store/runs.ts";
import { keyRange, rowKey, rowOfKey } from "../store/schema.ts";
import { passSql } from "../store/score-counts.ts";

const ROWS_PER_TURN = 20_000;

export type RowFilter = "failed" | "errors" | "pending";

/** Which trials to show, and the positions of the evaluators to show of them. */
export interface Selection {
  only?: RowFilter;
  positions: number[];
}

export function positionOf({ id, plan }: Run, name: string): number {
  const names = plan.evaluators.map((evaluator) => evaluator.name);
  if (names.includes(name)) return names.indexOf(name);
  throw new Failure("not_found", `${id} has no evaluator "${name}".`, didYouMean(name, names));
}

export function select(run: Run, { only, evaluator }: { only?: RowFilter; evaluator?: string } = {}): Selection {
  return { only, positions: evaluator === undefined ? [...run.plan.evaluators.keys()] : [positionOf(run, evaluator)] };
}

function isSelected({ plan }: Run, { scores }: Trial, { only, positions }: Selection): boolean {
  return positions.some((at) => {
    const outcome = scores[at];
    if (only === "failed") return passes(outcome?.value?.score, plan.evaluators[at] as EvaluatorPlan) === false;
    if (only === "errors") return outcome?.status === "failed";
    return only === undefined || !outcome || outcome.status === "awaiting";
  });
}

/** The SQL for the trials that match or, for `pending`, for those that do not. */
function markedSql({ plan }: Run, { only, positions }: Selection): string {
  const source = `SELECT key, repeat FROM scores WHERE key BETWEEN ? AND ? AND evaluator IN (${positions.join()})`;
  if (only === "pending")
    return `${source} AND status != 'awaiting' GROUP BY key, repeat HAVING count(*) = ${positions.length}`;
  const fails = positions.map(
    (at) => `evaluator = ${at} AND NOT ${passSql("score", plan.evaluators[at] as EvaluatorPlan)}`,
  );
  return `${source} AND (${only === "errors" ? "status = 'failed'" : fails.join(" OR ")}) GROUP BY key, repeat`;
}

/** Finds the selected trials from the scores alone, so that a page of a long run reads only its own rows. */
export async function selectedTrials(
  run: Run,
  selection: Selection,
  yieldToEventLoop: () => Promise<void>,
): Promise<LazyList<Trial>> {
  const { repeats } = run.plan;
  const marks = new Uint8Array(run.rows * repeats).fill(selection.only ? Number(selection.only === "pending") : 1);
  const query = selection.only && run.database.prepare(markedSql(run, selection)).raw();
  for (let row = 1; query && row <= run.rows; row += ROWS_PER_TURN) {
    const found = query.all(rowKey(run.number, row), rowKey(run.number, row + ROWS_PER_TURN - 1)) as [number, number][];
    for (const [key, repeat] of found)
      marks[(rowOfKey(key) - 1) * repeats + repeat - 1] = Number(selection.only !== "pending");
    await yieldToEventLoop();
  }
  function* from(offset: number): Generator<Trial> {
    let at = marks.indexOf(1);
    for (let skipped = 0; skipped < offset && at >= 0; skipped++) at = marks.indexOf(1, at + 1);
    while (at >= 0) {
      const row = Math.floor(at / repeats) + 1;
      const [first, trials] = [(row - 1) * repeats, readTrials(run, row, row + 49)];
      if (trials.length === 0) return;
      for (; at >= 0 && at < first + trials.length; at = marks.indexOf(1, at + 1)) yield trials[at - first] as Trial;
    }
  }
  return new LazyList(
    marks.reduce((total, mark) => total + mark, 0),
    from,
  );
}

/** The same trials as a stream, for a file. */
export async function* streamTrials(
  run: Run,
  selection: Selection,
  yieldToEventLoop: () => Promise<void>,
): AsyncGenerator<Trial[]> {
  for (const trials of trialBatches(run)) {
    yield trials.filter((trial) => isSelected(run, trial, selection));
    await yieldToEventLoop();
  }
}

/** The rows that have a selected trial, each with all its repeats. */
export async function* streamRows(
  run: Run,
  selection: Selection,
  yieldToEventLoop: () => Promise<void>,
): AsyncGenerator<Trial[][]> {
  const { repeats } = run.plan;
  for (const trials of trialBatches(run)) {
    const rows = Array.from({ length: trials.length / repeats }, (_, at) =>
      trials.slice(at * repeats, (at + 1) * repeats),
    );
    yield rows.filter((row) => row.some((trial) => isSelected(run, trial, selection)));
    await yieldToEventLoop();
  }
}

export function trialsWithId(run: Run, id: string): Trial[] {
  const query = run.database.prepare("SELECT key FROM rows WHERE key BETWEEN ? AND ? AND id IN (?, ?)").pluck();
  const key =
    run.id_field === null ? Number(id) : (query.get(...keyRange(run.number), id, Number(id)) as number | undefined);
  const row = rowOfKey(key ?? 0);
  if (Number.isInteger(row) && row >= 1 && row <= run.rows) return readTrials(run, row, row);
  throw new Failure("not_found", `${run.id} has no row with the id ${JSON.stringify(id)}.`);
}
