import { existsSync } from "node:fs";
import { type JsonObject, parseJson, stringifyJson } from "../../base/data/json.ts";
import { Failure } from "../../base/errors/failure.ts";
import type { Problem } from "../../base/errors/problem.ts";
import type { Database } from "../../base/sqlite/store.ts";
import { didYouMean } from "../../base/text/nearest.ts";
import type { Workspace } from "../../base/workspace/workspace.ts";
import type { Plan } from "../plan/types.ts";
import { isLocked } from "./lock.ts";
import { openEvalStore } from "./schema.ts";
import type { ScoreCounts } from "./score-counts.ts";

export interface Stop {
  code: string;
  message: string;
  hint?: string;
}

/** A row of `runs`, with its JSON parsed. */
export interface RunRecord {
  number: number;
  name: string | null;
  started_at: string;
  state: "loading" | "running" | "finished" | "stopped";
  stop: Stop | null;
  cancel_asked: number;
  notice: string | null;
  plan: Plan;
  dataset: string | null;
  digest: string | null;
  id_field: string | null;
  rows: number;
  warnings: Problem[];
  tallies: ScoreCounts[] | null;
  input_tokens: number;
  output_tokens: number;
  model_calls: number;
  cached_calls: number;
}

export interface StoredRow {
  id: string | number | null;
  data: JsonObject;
}

export interface Run extends RunRecord {
  /** As callers know it. */
  id: string;
  database: Database;
  /** The rows of a new run that is small enough to keep, which saves reading them back. */
  heldRows?: StoredRow[];
}

const JSON_COLUMNS = ["stop", "plan", "warnings", "tallies"];
const INTERRUPTED: Stop = {
  code: "interrupted",
  message: "The process that ran it ended, or could not write to disk.",
};

function readRun(database: Database, number: number): Run {
  const columns = database.prepare("SELECT * FROM runs WHERE number = ?").get(number) as Record<string, unknown>;
  for (const name of JSON_COLUMNS) columns[name] &&= parseJson(columns[name] as string, name);
  return { ...(columns as unknown as RunRecord), id: `run-${number}`, database };
}

/** A run as it stands. One that says it is running while no process holds its lock has been interrupted. */
export function loadRun(workspace: Workspace, number: number): Run {
  const database = openEvalStore(workspace);
  const run = readRun(database, number);
  if (run.state !== "running" || isLocked(workspace, number)) return run;
  // It may have ended between the two looks.
  const latest = readRun(database, number);
  return latest.state === "running" ? { ...latest, state: "stopped", stop: INTERRUPTED } : latest;
}

/** Newest first. Looking creates no store. */
export function listRuns(workspace: Workspace): Pick<RunRecord, "number" | "name">[] {
  if (!existsSync(workspace.statePath("evals.db"))) return [];
  const query = "SELECT number, name FROM runs WHERE state != 'loading' ORDER BY number DESC";
  return openEvalStore(workspace).prepare(query).all() as Pick<RunRecord, "number" | "name">[];
}

/** By its id, else the newest of that name. `latest` is the newest of all. */
export function lookUpRun(workspace: Workspace, reference: string): Run | undefined {
  const runs = listRuns(workspace);
  const found =
    runs.find(({ number }) => reference === `run-${number}`) ??
    runs.find(({ name }) => name === reference) ??
    runs.find(({ number }) => reference === String(number) || reference === "latest");
  return found && loadRun(workspace, found.number);
}

export function noSuchRun(workspace: Workspace, reference: string, what = "run"): Failure {
  const known = listRuns(workspace).flatMap(({ number, name }) => [`run-${number}`, ...(name ? [name] : [])]);
  const hint = didYouMean(reference, known) ?? "This workspace has no runs yet. Start one with eval_run.";
  return new Failure("not_found", `There is no ${what} "${reference}".`, hint);
}

export function findRun(workspace: Workspace, reference: string): Run {
  const run = lookUpRun(workspace, reference);
  if (!run) throw noSuchRun(workspace, reference);
  return run;
}

export function updateRun({ database, number }: Pick<Run, "database" | "number">, changes: Partial<RunRecord>): void {
  const entries = Object.entries(changes);
  const values = entries.map(([name, value]) => (value && JSON_COLUMNS.includes(name) ? stringifyJson(value) : value));
  const assignments = entries.map(([name]) => `${name} = ?`).join(", ");
  database.prepare(`UPDATE runs SET ${assignments} WHERE number = ?`).run(...values, number);
}
