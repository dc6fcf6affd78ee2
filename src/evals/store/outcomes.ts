import type { Environment } from "../../base/call/context.ts";
import { keyRedactor } from "../../base/call/keys.ts";
import { stringifyJson } from "../../base/data/json.ts";
import type { Database } from "../../base/sqlite/store.ts";
import { clip } from "../../base/text/wording.ts";
import type { RowEvent, RowJob } from "../steps/job.ts";
import { failed, type Grade, type Outcome } from "../steps/outcome.ts";
import type { ReplyCache } from "../steps/services.ts";
import { bulkInsert } from "./bulk-insert.ts";
import type { Run } from "./runs.ts";
import { keyRange, rowKey } from "./schema.ts";

const LONGEST_KEPT_REPLY = 100_000;

export type JobEvent = RowEvent & { job: Pick<RowJob, "row" | "repeat" | "evaluators"> };

/** Gives the way to store finished steps: all of one call, or none. */
export function outcomeWriter({ database, number }: Run, env: Environment): (events: readonly JobEvent[]) => void {
  const insertTask = database.prepare("INSERT OR REPLACE INTO tasks VALUES (?, ?, ?, ?, ?, ?)");
  const insertScore = database.prepare("INSERT OR REPLACE INTO scores VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?)");
  // Most scores of code checks have only these columns.
  const plainScores = bulkInsert(
    database,
    "INSERT OR REPLACE INTO scores (key, repeat, evaluator, status, seconds, score, label)",
    "(?, ?, ?, 'completed', ?, ?, ?)",
  );
  const addUsage = database.prepare(`UPDATE runs SET input_tokens = input_tokens + @input,
    output_tokens = output_tokens + @output, model_calls = model_calls + @calls, cached_calls = cached_calls + @cached
    WHERE number = ${number}`);
  const redact = keyRedactor(env);
  const text = (value: string | undefined): string | null => (value === undefined ? null : redact(value));
  const json = (value: object | undefined): string | null => text(value && stringifyJson(value));
  const faultsOf = ({ exceptions, reply }: Outcome<unknown>): string | null =>
    exceptions.length === 0 ? null : json({ exceptions, reply: reply && clip(reply, LONGEST_KEPT_REPLY) });

  function writeScore(key: number, repeat: number, evaluator: number, outcome: Outcome<Grade>): void {
    const { status, seconds, value: { score = null, label, explanation, metadata } = {} } = outcome;
    const faults = faultsOf(outcome);
    if (status === "completed" && !explanation && !metadata && !faults)
      plainScores.add(key, repeat, evaluator, seconds, score, text(label));
    else
      insertScore.run(
        key,
        repeat,
        evaluator,
        status,
        seconds,
        score,
        text(label),
        text(explanation),
        json(metadata),
        faults,
      );
  }

  function write({ job, evaluator, outcome }: JobEvent): void {
    const key = rowKey(number, job.row);
    if (outcome.usage?.calls || outcome.usage?.cached) addUsage.run(outcome.usage);
    if (evaluator !== undefined) writeScore(key, job.repeat, evaluator, outcome);
    else {
      insertTask.run(key, job.repeat, outcome.status, outcome.seconds, json(outcome.value), faultsOf(outcome));
      if (outcome.status !== "failed") return;
      const ungraded = failed(`The task failed. ${outcome.exceptions.at(-1)}`);
      for (const at of job.evaluators) writeScore(key, job.repeat, at, ungraded);
    }
  }

  return database.transaction((events: readonly JobEvent[]) => {
    for (const event of events) write(event);
    plainScores.flush();
  }).immediate;
}

/** Makes the steps that ended in an error pending again. */
export function resetErrors({ database, number }: Run): void {
  for (const table of ["tasks", "scores"])
    database.prepare(`DELETE FROM ${table} WHERE key BETWEEN ? AND ? AND status = 'failed'`).run(keyRange(number));
}

/** `open` is called on first use, so that a refused run creates no store. */
export function replyCache(open: () => Database, env: Environment): ReplyCache {
  const redact = keyRedactor(env);
  let statements: { select: ReturnType<Database["prepare"]>; insert: ReturnType<Database["prepare"]> } | undefined;
  const prepared = () => {
    statements ??= {
      select: open().prepare("SELECT reply FROM replies WHERE key = ?").pluck(),
      insert: open().prepare("INSERT OR REPLACE INTO replies VALUES (?, ?)"),
    };
    return statements;
  };
  return {
    get: (key) => prepared().select.get([key]) as string | undefined,
    put: (key, reply) => void prepared().insert.run([key, redact(reply)]),
  };
}
