import type { Context } from "../../base/call/context.ts";
import { redactKeys } from "../../base/call/keys.ts";
import { clip } from "../../base/text/wording.ts";
import type { BatchCheck } from "../evaluators/code.ts";
import type { Listener } from "../queue/dispatcher.ts";
import type { RowJob } from "../steps/job.ts";
import { type JobEvent, outcomeWriter } from "../store/outcomes.ts";
import { trialBatches } from "../store/rows.ts";
import { type Run, updateRun } from "../store/runs.ts";
import { CANCELLED, ROW_ERROR, type RunControl } from "../worker/control.ts";
import { Retrier } from "../worker/retries.ts";
import type { RowWorker } from "../worker/row-worker.ts";

const CANCEL_POLL_MS = 200;
const NO_WORKER = "No worker is on the queue. Start one with: plumbline eval worker";

/** Hands a run's unfinished rows to a worker here or to a queue, and stores each step as it ends. */
export class Scheduler {
  readonly #write: (events: readonly JobEvent[]) => void;
  #done = 0;

  constructor(
    private readonly run: Run,
    private readonly control: RunControl,
    private readonly context: Context,
  ) {
    this.#write = outcomeWriter(run, context.env);
  }

  /** Never throws: whatever goes wrong becomes the control's reason. */
  async schedule(worker: RowWorker | undefined): Promise<void> {
    const watch = setInterval(() => this.#lookForCancel(), CANCEL_POLL_MS);
    try {
      const checks = worker?.batchChecks;
      await (checks ? this.#checkInBatches(checks) : worker ? this.#doRows(worker) : this.#queueRows());
    } catch (error) {
      this.control.fail(error);
    } finally {
      clearInterval(watch);
      await worker?.close();
    }
  }

  *#jobBatches(): Generator<RowJob[]> {
    const { evaluators, task } = this.run.plan;
    const positions = [...evaluators.keys()];
    for (const trials of trialBatches(this.run)) {
      const jobs = trials
        .map(({ row, repeat, id, data, task: made, scores }) => ({
          row,
          repeat,
          id,
          data,
          needsTask: task !== undefined && !made,
          evaluators: scores.length === 0 ? positions : positions.filter((at) => !scores[at]),
        }))
        .filter((job) => job.evaluators.length > 0);
      this.#done += trials.length - jobs.length;
      yield jobs;
    }
  }

  async *#jobs(): AsyncGenerator<RowJob> {
    for (const jobs of this.#jobBatches()) {
      await this.context.yieldToEventLoop();
      yield* jobs;
    }
  }

  async #doRows(worker: RowWorker): Promise<void> {
    const { control, run } = this;
    const onRetry = (fault: string): void => this.#notice(`The latest fault to be retried: ${clip(fault, 300)}`);
    const retrier = new Retrier(run.plan.concurrency, control, onRetry);
    const jobs = this.#jobs();
    const takeJobs = async (): Promise<void> => {
      for await (const job of jobs) {
        if (control.halted.aborted) return;
        await worker.doRow(job, retrier, (event) => {
          this.#write([{ ...event, job }]);
          this.#haltOnError({ ...event, job });
        });
        this.#advance(1);
        await this.context.yieldToEventLoop();
      }
    };
    const lanes = Array.from({ length: run.plan.concurrency }, () => takeJobs().catch((error) => control.fail(error)));
    await Promise.all(lanes);
  }

  async #queueRows(): Promise<void> {
    const { control, run, context } = this;
    const dispatcher = await (await import("../queue/dispatcher.ts")).Dispatcher.open(run, context);
    let anyReported = true;
    const listener: Listener = {
      reported: (job, { events, stop }) => {
        anyReported = true;
        this.#write(events.map((event) => ({ ...event, job })));
        for (const event of events) this.#haltOnError({ ...event, job });
        if (stop) control.halt(stop);
        this.#advance(1);
      },
      unattended: (isUnattended) => {
        this.#notice(isUnattended ? NO_WORKER : null);
        if (isUnattended) context.progress(this.#done, run.rows * run.plan.repeats, NO_WORKER);
      },
    };
    try {
      // A worker may give a row back half done, so the store is asked again until it has nothing left.
      while (anyReported && !control.halted.aborted) {
        [anyReported, this.#done] = [false, 0];
        await dispatcher.dispatch(this.#jobs(), control, listener);
      }
    } finally {
      await dispatcher.close();
    }
  }

  async #checkInBatches(checks: readonly BatchCheck[]): Promise<void> {
    for (const jobs of this.#jobBatches()) {
      const eventsByJob = new Map<RowJob, JobEvent[]>(jobs.map((job) => [job, []]));
      for (const [evaluator, check] of checks.entries()) {
        let left = jobs.filter((job) => job.evaluators.includes(evaluator));
        while (left.length > 0 && !this.control.aborted.aborted) {
          const outcomes = check(left.map(({ data }) => data));
          for (const [at, outcome] of outcomes.entries()) {
            const job = left[at] as RowJob;
            eventsByJob.get(job)?.push({ job, evaluator, outcome });
          }
          // A turn ends at an error, so that is where one would be.
          const [job, outcome] = [left[outcomes.length - 1], outcomes.at(-1)];
          const halts = job && outcome && this.#haltOnError({ job, evaluator, outcome });
          left = halts ? [] : left.slice(outcomes.length);
          await this.context.yieldToEventLoop();
        }
      }
      this.#write([...eventsByJob.values()].flat());
      this.#advance(jobs.length);
      await this.context.yieldToEventLoop();
      if (this.control.halted.aborted) return;
    }
  }

  #haltOnError({ job, evaluator, outcome }: JobEvent & { job: RowJob }): boolean {
    const { plan } = this.run;
    if (outcome.status !== "failed" || !plan.exit_on_error) return false;
    const step = evaluator === undefined ? "The task" : `"${plan.evaluators[evaluator]?.name}"`;
    this.control.halt({
      code: ROW_ERROR,
      message: `${step} had an error on row ${job.id}. ${clip(outcome.exceptions.at(-1) ?? "", 1600)}`,
      hint: "Fix the cause, or set exit_on_error to false.",
    });
    return true;
  }

  #notice(message: string | null): void {
    updateRun(this.run, { notice: message && redactKeys(message, this.context.env) });
  }

  #advance(jobs: number): void {
    this.#done += jobs;
    this.context.progress(this.#done, this.run.rows * this.run.plan.repeats, this.run.id);
  }

  /** Any process may ask for a cancel, so the request travels through the store. */
  #lookForCancel(): void {
    try {
      const asked = this.run.database.prepare("SELECT cancel_asked FROM runs WHERE number = ?").pluck();
      if (asked.get(this.run.number)) this.control.abort(CANCELLED);
    } catch (error) {
      this.control.fail(error);
    }
  }
}
