import { type JsonObject, parseJson } from "../../base/data/json.ts";
import type { Grade, Outcome } from "../steps/outcome.ts";
import type { Run, StoredRow } from "./runs.ts";
import { rowKey, rowOfKey } from "./schema.ts";

const BATCH_ROWS = 1000;
const BATCH_TEXT = 2 * 2 ** 20;

/** One repeat of a row, with whatever has been done of it. */
export interface Trial {
  row: number;
  repeat: number;
  id: string | number;
  /** With the task's fields, once it has made them. */
  data: JsonObject;
  task?: Outcome<JsonObject>;
  /** By the evaluator's position. */
  scores: (Outcome<Grade> | undefined)[];
}

interface OutcomeColumns {
  key: number;
  repeat: number;
  status: Outcome<unknown>["status"];
  seconds: number;
  faults: string | null;
}
type TaskColumns = OutcomeColumns & { fields: string | null };
type ScoreColumns = OutcomeColumns & { evaluator: number; score: number | null } & Record<
    "label" | "explanation" | "metadata",
    string | null
  >;
type RowColumns = [id: string | number, data: string, taskLength: number | null];

const parseObject = (text: string | null): JsonObject | undefined =>
  text === null ? undefined : (parseJson(text, "evals.db") as JsonObject);

function outcomeOf<T>({ status, seconds, faults }: OutcomeColumns, value: T | undefined): Outcome<T> {
  return { status, seconds, exceptions: [], value: status === "completed" ? value : undefined, ...parseObject(faults) };
}

function gradeOf({ score, label, explanation, metadata }: ScoreColumns): Grade {
  return {
    score: score ?? undefined,
    label: label ?? undefined,
    explanation: explanation ?? undefined,
    metadata: parseObject(metadata),
  };
}

function readRows({ database, number, plan, heldRows }: Run, first: number, last: number): StoredRow[] {
  const most = Math.ceil(BATCH_ROWS / plan.repeats);
  if (heldRows) return heldRows.slice(first - 1, Math.min(last, first - 1 + most));
  const taskLength = plan.task ? "(SELECT sum(octet_length(fields)) FROM tasks WHERE key = rows.key)" : "0";
  const query = database.prepare(`SELECT id, data, ${taskLength} FROM rows WHERE key BETWEEN ? AND ?`).raw();
  const rows: StoredRow[] = [];
  let length = 0;
  for (const [id, text, made] of query.iterate(rowKey(number, first), rowKey(number, last)) as Iterable<RowColumns>) {
    length += text.length + (made ?? 0);
    if (rows.push({ id, data: parseObject(text) as JsonObject }) >= most || length >= BATCH_TEXT) break;
  }
  return rows;
}

/** The trials of whole rows from `first` on, as many as fit in a batch of modest size. */
export function readTrials(run: Run, first: number, last = run.rows): Trial[] {
  const { database, plan } = run;
  const rows = readRows(run, first, last);
  const trials: Trial[] = [];
  for (const [at, { id, data }] of rows.entries()) {
    const row = first + at;
    for (let repeat = 1; repeat <= plan.repeats; repeat++)
      trials.push({ row, repeat, id: run.id_field === null ? row : (id as Trial["id"]), data, scores: [] });
  }
  const range = [rowKey(run.number, first), rowKey(run.number, first + rows.length - 1)];
  const trialOf = ({ key, repeat }: OutcomeColumns): Trial =>
    trials[(rowOfKey(key) - first) * plan.repeats + repeat - 1] as Trial;
  for (const task of database.prepare("SELECT * FROM tasks WHERE key BETWEEN ? AND ?").all(range) as TaskColumns[]) {
    const trial = trialOf(task);
    trial.task = outcomeOf(task, parseObject(task.fields));
    trial.data = { ...trial.data, ...trial.task.value };
  }
  for (const score of database.prepare("SELECT * FROM scores WHERE key BETWEEN ? AND ?").all(range) as ScoreColumns[])
    trialOf(score).scores[score.evaluator] = outcomeOf(score, gradeOf(score));
  return trials;
}

/** Every trial in order. No statement stays open between batches, so the caller may await. */
export function* trialBatches(run: Run): Generator<Trial[]> {
  for (let next = 1; next <= run.rows; ) {
    const trials = readTrials(run, next);
    if (trials.length === 0) return;
    next += trials.length / run.plan.repeats;
    yield trials;
  }
}

export const readTrial = (run: Run, row: number, repeat: number): Trial | undefined =>
  readTrials(run, row, row)[repeat - 1];
