import type { Context } from "../../base/call/context.ts";
import { keyRedactor, redactKeys } from "../../base/call/keys.ts";
import { stringifyJson } from "../../base/data/json.ts";
import { textOf } from "../../base/data/values.ts";
import { Failure } from "../../base/errors/failure.ts";
import { warning } from "../../base/errors/problem.ts";
import type { Database } from "../../base/sqlite/store.ts";
import { fieldReader } from "../dataset/paths.ts";
import { type Dataset, digestOf } from "../dataset/read.ts";
import type { Plan } from "../plan/types.ts";
import { isLocked, lockRun } from "./lock.ts";
import { loadRun, type Run, type RunRecord, type StoredRow, updateRun } from "./runs.ts";
import { keyRange, openEvalStore, rowKey, rowOfKey } from "./schema.ts";

const DEFAULT_ID_FIELD = "id";
const ROWS_PER_TURN = 2000;
const MOST_HELD = { rows: 20_000, text: 16 * 2 ** 20 };
const ROWS_PER_COMMIT = 5000;
const TEXT_PER_COMMIT = 8 * 2 ** 20;

type Id = string | number | null;

export interface NewRun {
  dataset: Dataset;
  plan: Plan;
  name?: string;
  idField?: string;
}

/** What the copy saw of the ids. Ids that only ever rise need no search for duplicates. */
interface Ids {
  missing: number;
  firstMissingLine?: number;
  rising: boolean;
}

function removeRun(database: Database, number: number): void {
  database.prepare("DELETE FROM rows WHERE key BETWEEN ? AND ?").run(keyRange(number));
  database.prepare("DELETE FROM runs WHERE number = ?").run(number);
}

function insertRun({ workspace, env }: Context, database: Database, { dataset, plan, name }: NewRun) {
  const insert = database.transaction(() => {
    const loading = database.prepare("SELECT number FROM runs WHERE state = 'loading'").pluck().all() as number[];
    for (const number of loading) if (!isLocked(workspace, number)) removeRun(database, number);
    const { lastInsertRowid } = database
      .prepare("INSERT INTO runs (name, started_at, state, plan, dataset) VALUES (?, ?, 'loading', ?, ?)")
      .run(name, new Date().toISOString(), redactKeys(stringifyJson(plan), env), dataset.path && dataset.name);
    const number = Number(lastInsertRowid);
    const unlock = lockRun(workspace, number);
    if (!unlock) throw new Failure("run_busy", `Another process still holds run-${number}.`, "Try again.");
    return { number, unlock };
  });
  return insert.immediate();
}

function idOf(value: unknown): Id {
  return typeof value === "number" && Number.isFinite(value) ? value : textOf(value) || null;
}

async function copyRows(context: Context, run: Pick<Run, "database" | "number">, { dataset, idField }: NewRun) {
  const readId = fieldReader(idField ?? DEFAULT_ID_FIELD);
  const redact = keyRedactor(context.env);
  const insert = run.database.prepare("INSERT INTO rows VALUES (?, ?, ?)");
  const ids: Ids = { missing: 0, rising: true };
  let unsaved: [key: number, id: Id, data: string][] = [];
  let unsavedLength = 0;
  const commit = run.database.transaction(() => {
    for (const [key, id, data] of unsaved) insert.run(key, id, data);
    [unsaved, unsavedLength] = [[], 0];
  });
  let [count, length, previous]: [number, number, Id] = [0, 0, null];
  let heldRows: StoredRow[] | undefined = [];
  for await (const rows of dataset.batches()) {
    for (const { line, value, text } of rows) {
      const id = idOf(readId(value));
      if (id === null && ids.missing++ === 0) ids.firstMissingLine = line;
      if (id !== null && previous !== null) ids.rising &&= typeof id === typeof previous && id > previous;
      previous = id;
      const json = text ?? stringifyJson(value);
      const data = redact(json);
      length += data.length;
      if (data !== json || count >= MOST_HELD.rows || length > MOST_HELD.text) heldRows = undefined;
      heldRows?.push({ id, data: value });
      unsaved.push([rowKey(run.number, ++count), id, data]);
      unsavedLength += data.length;
      if (unsaved.length >= ROWS_PER_COMMIT || unsavedLength >= TEXT_PER_COMMIT) commit.immediate();
      if (count % ROWS_PER_TURN === 0) await context.yieldToEventLoop();
    }
    context.progress(0, undefined, `read ${count} rows`);
    await context.yieldToEventLoop();
  }
  commit.immediate();
  return { count, ids, heldRows };
}

function faultInIds(
  { database, number }: Pick<Run, "database" | "number">,
  ids: Ids,
  field: string,
): string | undefined {
  if (ids.missing > 0) return `the row at line ${ids.firstMissingLine} has no "${field}"`;
  if (ids.rising) return undefined;
  const query = `SELECT id, min(key) AS first, max(key) AS last FROM rows WHERE key BETWEEN ? AND ?
    GROUP BY iif(typeof(id) = 'real' AND id = round(id), CAST(CAST(id AS INTEGER) AS TEXT), id) HAVING count(*) > 1 LIMIT 1`;
  const clash = database.prepare(query).get(keyRange(number)) as { id: Id; first: number; last: number } | undefined;
  return clash && `rows ${rowOfKey(clash.first)} and ${rowOfKey(clash.last)} have the same "${field}", ${clash.id}`;
}

/** A column that was asked for must tell rows apart. One that is merely called `id` gives way to row numbers. */
function chooseIds(fault: string | undefined, given: NewRun, hasIds: boolean): Partial<RunRecord> {
  if (!fault) return { id_field: given.idField ?? DEFAULT_ID_FIELD };
  const message = `In ${given.dataset.name}, ${fault}`;
  if (given.idField !== undefined)
    throw new Failure("bad_ids", `${message}.`, "Runs are compared by id, so each row needs one of its own.");
  if (!hasIds) return {};
  return { warnings: [warning("bad_ids", `${message}, so rows are numbered instead.`)] };
}

/** Copies the dataset into a new run, whose lock the caller then holds. A fault leaves no trace of the run. */
export async function createRun(context: Context, given: NewRun): Promise<{ run: Run; unlock(): void }> {
  const database = openEvalStore(context.workspace);
  const { number, unlock } = insertRun(context, database, given);
  const handle = { database, number };
  try {
    const digest = given.dataset.path ? await digestOf(given.dataset.path) : null;
    const { count, ids, heldRows } = await copyRows(context, handle, given);
    const fault = faultInIds(handle, ids, given.idField ?? DEFAULT_ID_FIELD);
    updateRun(handle, { ...chooseIds(fault, given, ids.missing < count), rows: count, digest, state: "running" });
    return { run: { ...loadRun(context.workspace, number), heldRows }, unlock };
  } catch (error) {
    unlock();
    try {
      database.transaction(removeRun).immediate(database, number);
    } catch {
      // On a full disk this fails too, and the next run clears up.
    }
    throw error;
  }
}
