import type { Context } from "../../base/call/context.ts";
import type { Plan } from "../plan/types.ts";
import type { RowEvent, RowJob } from "../steps/job.ts";
import { CANCELLED, RunControl } from "../worker/control.ts";
import { openLocally } from "../worker/local.ts";
import { Retrier } from "../worker/retries.ts";
import type { RowWorker } from "../worker/row-worker.ts";
import type { ResultMessage } from "./messages.ts";

/** A worker's part in one run. Its rows share persistent programs, and slow down together when throttled. */
export class WorkerRun {
  readonly control: RunControl;
  readonly #worker: Promise<RowWorker>;
  readonly #retrier: Retrier;
  #rowsInHand = 0;
  #lastBusy = performance.now();

  constructor(
    readonly run: string,
    plan: Plan,
    context: Context,
    concurrency: number,
  ) {
    this.control = new RunControl(context.env);
    this.#worker = openLocally(context, plan, this.control);
    this.#retrier = new Retrier(concurrency, this.control);
  }

  get idleMs(): number {
    return this.#rowsInHand > 0 ? 0 : performance.now() - this.#lastBusy;
  }

  async doRow(job: RowJob): Promise<ResultMessage> {
    const events: RowEvent[] = [];
    this.#rowsInHand++;
    try {
      await (await this.#worker).doRow(job, this.#retrier, (event) => events.push(event));
    } catch (error) {
      this.control.fail(error);
    }
    this.#rowsInHand--;
    this.#lastBusy = performance.now();
    const { reason } = this.control;
    return { events, stop: reason?.code === CANCELLED.code ? undefined : reason };
  }

  async close(): Promise<void> {
    await (await this.#worker.catch(() => undefined))?.close();
  }
}
