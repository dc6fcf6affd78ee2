import { invalidArgument } from "../../base/errors/failure.ts";
import type { Plan } from "../plan/types.ts";
import type { RowEvent, RowJob } from "../steps/job.ts";
import type { Stop } from "../store/runs.ts";

export const KEY_PREFIX = "plumbline";

/** A job's name is the version of these messages, so that an older worker refuses what it cannot read. */
export const JOB_NAME = "row-1";

/** Both messages travel as text from `stringifyJson`, which keeps long integers exact. */
export interface JobMessage {
  /** Unique among the workspaces that share a Redis. */
  run: string;
  plan: Plan;
  job: RowJob;
}

/** With neither `stop` nor every step, the worker was interrupted, and the rest of the row goes out again. */
export interface ResultMessage {
  events: RowEvent[];
  stop?: Stop;
}

/** While this key exists, workers end their calls for the run. */
export const cancelKey = (run: string): string => `${KEY_PREFIX}:cancelled:${run}`;

export function queueName(queue: string | boolean): string {
  const name = String(queue) === "true" ? "default" : String(queue);
  if (/^[\w.-]{1,100}$/.test(name)) return name;
  throw invalidArgument(`Expected a queue name of letters, digits, ".", "_" or "-", got "${name}".`);
}
