import { once } from "node:events";
import { hostname } from "node:os";
import { setTimeout as sleep } from "node:timers/promises";
import type { Job } from "bullmq";
import type { Redis } from "ioredis";
import type { Context } from "../../base/call/context.ts";
import { redactKeys } from "../../base/call/keys.ts";
import { parseJson, stringifyJson } from "../../base/data/json.ts";
import { CANCELLED } from "../worker/control.ts";
import { cancelKey, JOB_NAME, type JobMessage, KEY_PREFIX, queueName, type ResultMessage } from "./messages.ts";
import { bullMq, connectRedis, redisFailure } from "./redis.ts";
import { WorkerRun } from "./worker-run.ts";

/** A dead worker's rows go to another once their locks lapse. A row that outlives four workers is an error. */
const RECOVERY = { lockDuration: 10_000, lockRenewTime: 2500, stalledInterval: 2000, maxStalledCount: 3 };
const SWEEP_MS = 500;
const LONGEST_IDLE_MS = 10_000;
const PARTING_MS = 2000;

export interface WorkerOptions {
  queue: string | boolean;
  concurrency: number;
  log(line: string): void;
}

function endingOf({ events, stop }: ResultMessage): string {
  if (stop) return `stopped: ${stop.message}`;
  return events.find(({ outcome }) => outcome.status === "failed")
    ? "error"
    : events.length > 0
      ? "done"
      : "given back";
}

/** The runs that this worker has rows of. */
class WorkerRuns {
  readonly #byPlan = new Map<string, WorkerRun>();
  readonly #open = new Set<WorkerRun>();

  constructor(
    private readonly context: Context,
    private readonly concurrency: number,
  ) {}

  /** A resume may change the plan, and a stopped run takes no more rows. */
  for({ run, plan }: JobMessage): WorkerRun {
    const key = stringifyJson([run, plan]);
    const known = this.#byPlan.get(key);
    if (known && !known.control.reason) return known;
    const workerRun = new WorkerRun(run, plan, this.context, this.concurrency);
    this.#byPlan.set(key, workerRun);
    this.#open.add(workerRun);
    return workerRun;
  }

  async sweep(redis: Redis): Promise<void> {
    for (const workerRun of this.#open) {
      const { control, idleMs, run } = workerRun;
      if (idleMs > (control.reason ? 0 : LONGEST_IDLE_MS)) await this.#close(workerRun);
      else if (await redis.exists(cancelKey(run))) control.abort(CANCELLED);
    }
  }

  cancelAll(): void {
    for (const { control } of this.#open) control.abort(CANCELLED);
  }

  async closeAll(): Promise<void> {
    await Promise.all([...this.#open].map((workerRun) => this.#close(workerRun)));
  }

  #close(workerRun: WorkerRun): Promise<void> {
    this.#open.delete(workerRun);
    for (const [key, known] of this.#byPlan) if (known === workerRun) this.#byPlan.delete(key);
    return workerRun.close();
  }
}

/** Does queued rows in this workspace until the context is cancelled, and then gives back those in hand. */
export async function runQueueWorker(context: Context, { queue, concurrency, log }: WorkerOptions): Promise<void> {
  const { env, signal } = context;
  const [name, { Worker }] = [queueName(queue), bullMq()];
  const redis = await connectRedis(env, null);
  const workerRuns = new WorkerRuns(context, concurrency);

  async function answer(job: Job<string, string>): Promise<ResultMessage> {
    if (job.name !== JOB_NAME)
      return { events: [], stop: { code: "old_worker", message: "It is older than this run.", hint: "Upgrade it." } };
    const assignment = parseJson(job.data, "a queued row") as JobMessage;
    const report = signal.aborted ? { events: [] } : await workerRuns.for(assignment).doRow(assignment.job);
    log(`${assignment.run} row ${assignment.job.id}: ${endingOf(report)}`);
    return report;
  }

  async function reportOn(job: Job<string, string>): Promise<string> {
    const { events, stop } = await answer(job);
    const report: ResultMessage = {
      events,
      stop: stop && { ...stop, message: `Worker ${hostname()}: ${stop.message}` },
    };
    return redactKeys(stringifyJson(report), env);
  }

  const worker = new Worker(name, reportOn, { connection: redis, prefix: KEY_PREFIX, concurrency, ...RECOVERY });
  let lastFault = "";
  const complain = (error: unknown): void => {
    const { message } = redisFailure(env, error);
    if (message !== lastFault) log(message);
    lastFault = message;
  };
  worker.on("error", complain);
  const sweeper = setInterval(() => redis.status === "ready" && workerRuns.sweep(redis).catch(complain), SWEEP_MS);
  try {
    await worker.waitUntilReady();
    log(`Taking rows from the queue "${name}", ${concurrency} at once. Ctrl-C ends.`);
    if (!signal.aborted) await once(signal, "abort");
  } finally {
    clearInterval(sweeper);
    workerRuns.cancelAll();
    // With Redis down, closing would wait for ever.
    await Promise.race([worker.close(), sleep(PARTING_MS, undefined, { ref: false })]);
    await workerRuns.closeAll();
    redis.disconnect();
  }
}
