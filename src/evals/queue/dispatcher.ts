import { setTimeout as sleep } from "node:timers/promises";
import type { Job, Queue } from "bullmq";
import type { Redis } from "ioredis";
import type { Context } from "../../base/call/context.ts";
import { parseJson, stringifyJson } from "../../base/data/json.ts";
import { sha256 } from "../../base/data/sha256.ts";
import type { RowJob } from "../steps/job.ts";
import { failed } from "../steps/outcome.ts";
import type { Run } from "../store/runs.ts";
import type { RunControl } from "../worker/control.ts";
import { cancelKey, JOB_NAME, type JobMessage, KEY_PREFIX, queueName, type ResultMessage } from "./messages.ts";
import { bullMq, connectRedis, redisFailure } from "./redis.ts";

/** Bounds what Redis holds of a run, and what workers go on with if this process dies. */
const MOST_JOBS_OUT = 500;
const POLL_MS = 25;
const INSPECTION_MS = 2000;
const RECONNECTIONS = 20;
const KEPT = { age: 7 * 86_400 };

export interface Listener {
  /** Must store the report before it returns, since its only other copy is then removed. */
  reported(job: RowJob, report: ResultMessage): void;
  unattended(isUnattended: boolean): void;
}

function reportOf(job: RowJob, { returnvalue, failedReason }: Job<string, string | null>): ResultMessage {
  if (returnvalue) return parseJson(returnvalue, "a worker's report") as ResultMessage;
  const outcome = failed(`No worker could finish this row: ${failedReason}.`);
  return { events: job.needsTask ? [{ outcome }] : job.evaluators.map((evaluator) => ({ evaluator, outcome })) };
}

/**
 * Keeps a window of a run's rows in the queue. A job's id follows from its row, and it stays in Redis until its
 * report is stored. So sending a row again, as a resume does, finds the earlier job and does no work twice.
 */
export class Dispatcher {
  readonly #out = new Map<string, RowJob>();
  readonly #queue: Queue<string, string | null>;
  readonly #key: string;

  private constructor(
    private readonly redis: Redis,
    private readonly run: Run,
    private readonly context: Context,
  ) {
    this.#queue = new (bullMq().Queue)(queueName(run.plan.queue ?? true), { connection: redis, prefix: KEY_PREFIX });
    // A fault that lasts also fails the next command, which stops the run.
    this.#queue.on("error", () => {});
    const identity = JSON.stringify([context.workspace.root, run.started_at]);
    this.#key = `${run.id}-${sha256(identity).slice(0, 12)}`;
  }

  static async open(run: Run, context: Context): Promise<Dispatcher> {
    return new Dispatcher(await connectRedis(context.env, RECONNECTIONS), run, context);
  }

  /** Returns when each job has been reported on, or the run has stopped. */
  async dispatch(jobs: AsyncIterator<RowJob>, control: RunControl, listener: Listener): Promise<void> {
    await this.#ask(this.redis.del(cancelKey(this.#key)));
    let [inspectionDue, sawHalt] = [performance.now() + INSPECTION_MS, false];
    while (!control.aborted.aborted) {
      if (!control.halted.aborted) await this.#fill(jobs);
      if (this.#out.size === 0) return;
      if ((await this.#collect(listener)) === 0) await sleep(POLL_MS);
      if (performance.now() < inspectionDue && sawHalt === control.halted.aborted) continue;
      [inspectionDue, sawHalt] = [performance.now() + INSPECTION_MS, control.halted.aborted];
      await (sawHalt ? this.#withdraw(listener) : this.#inspect(listener));
    }
    await this.#ask(this.redis.set(cancelKey(this.#key), 1, "EX", 60));
    await this.#withdraw(listener);
  }

  async close(): Promise<void> {
    await this.#queue.close().catch(() => {});
    this.redis.disconnect();
  }

  #ask<T>(request: Promise<T>): Promise<T> {
    return request.catch((error: unknown) => Promise.reject(redisFailure(this.context.env, error)));
  }

  async #fill(jobs: AsyncIterator<RowJob>): Promise<void> {
    const fresh: [string, RowJob][] = [];
    while (this.#out.size + fresh.length < MOST_JOBS_OUT) {
      const next = await jobs.next();
      if (next.done) break;
      fresh.push([`${this.#key}-${next.value.row}-${next.value.repeat}`, next.value]);
    }
    if (fresh.length > 0) await this.#send(fresh);
  }

  async #send(jobs: readonly [id: string, job: RowJob][]): Promise<void> {
    const entries = jobs.map(([jobId, job]) => {
      const assignment: JobMessage = { run: this.#key, plan: this.run.plan, job };
      const opts = { jobId, removeOnComplete: KEPT, removeOnFail: KEPT };
      return { name: JOB_NAME, data: stringifyJson(assignment), opts };
    });
    await this.#ask(this.#queue.addBulk(entries));
    for (const [id, job] of jobs) this.#out.set(id, job);
  }

  /** Asks rather than listens, since an event can be missed while the connection is down. */
  async #collect(listener: Listener): Promise<number> {
    const ended = await this.#ask(this.#queue.getRanges(["completed", "failed"], 0, -1));
    const ids = ended.filter((id) => this.#out.has(id));
    const stored = await this.#ask(Promise.all(ids.map((id) => this.#queue.getJob(id))));
    for (const [at, id] of ids.entries()) {
      const [job, found] = [this.#out.get(id), stored[at]];
      if (job && found) listener.reported(job, reportOf(job, found));
      this.#out.delete(id);
    }
    await this.#ask(Promise.all(ids.map((id) => this.#queue.remove(id))));
    return ids.length;
  }

  /** Takes back the jobs that no worker holds. */
  async #withdraw(listener: Listener): Promise<void> {
    await this.#collect(listener);
    const ids = [...this.#out.keys()];
    const removed = await this.#ask(Promise.all(ids.map((id) => this.#queue.remove(id))));
    for (const [at, id] of ids.entries()) if (removed[at]) this.#out.delete(id);
  }

  async #inspect(listener: Listener): Promise<void> {
    // Some hosted servers refuse to list their clients.
    listener.unattended((await this.#queue.getWorkersCount().catch(() => 1)) === 0);
    // A Redis that keeps nothing on disk forgets the jobs when it restarts.
    const [oldest] = this.#out.keys();
    if (oldest && (await this.#ask(this.#queue.getJobState(oldest))) === "unknown") await this.#send([...this.#out]);
  }
}
