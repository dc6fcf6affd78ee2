import { setTimeout as sleep } from "node:timers/promises";
import type { JsonObject } from "../../base/data/json.ts";
import { type Outcome, RowFault } from "../steps/outcome.ts";
import type { Step } from "../steps/services.ts";
import type { RunControl } from "./control.ts";
import { Limiter } from "./limiter.ts";

const FIRST_BACKOFF_MS = 500;
const LONGEST_BACKOFF_MS = 8000;

/** Jitter only ever lengthens a wait that the server asked for. */
export function backoffMs(attempt: number, retryAfterMs: number | undefined, random = Math.random): number {
  if (retryAfterMs !== undefined) return retryAfterMs + random() * Math.min(retryAfterMs / 4 + 50, 1000);
  return Math.min(FIRST_BACKOFF_MS * 2 ** attempt, LONGEST_BACKOFF_MS) * (1 - random() / 2);
}

/** Makes a run's calls within its concurrency, and retries those that may go better. */
export class Retrier {
  readonly #limiter: Limiter;

  constructor(
    concurrency: number,
    private readonly control: RunControl,
    private readonly onRetry?: (message: string) => void,
  ) {
    this.#limiter = new Limiter(concurrency);
  }

  /**
   * `settle` gets the outcome while the call still holds its place, so a kill loses no more calls than were in
   * flight. It gets none if the run stops first.
   */
  async call<T>(step: Step<T>, row: JsonObject, repeat: number, settle: (outcome: Outcome<T>) => void): Promise<void> {
    await this.#limiter.acquire();
    try {
      settle(await this.#attempts(step, row, repeat));
    } catch (error) {
      if (error !== this.control.halted.reason) this.control.fail(error);
    } finally {
      this.#limiter.release();
    }
  }

  async #attempts<T>({ make, retries }: Step<T>, row: JsonObject, repeat: number): Promise<Outcome<T>> {
    const usage = { input: 0, output: 0, calls: 0, cached: 0 };
    const exceptions: string[] = [];
    let seconds = 0;
    for (let attempt = 0; ; attempt++) {
      this.control.halted.throwIfAborted();
      const [started, { round }] = [performance.now(), this.#limiter];
      const result = await make(row, repeat, usage).catch((error: unknown) => {
        if (error instanceof RowFault) return error;
        throw error;
      });
      seconds += (performance.now() - started) / 1000;
      if (!(result instanceof RowFault)) {
        this.#limiter.succeeded();
        return { status: "completed", value: result, exceptions, seconds, usage };
      }
      const { transient, throttled, waitMs, reply } = result.details;
      exceptions.push(result.message);
      if (throttled) this.#limiter.throttled(round);
      if (!transient || attempt >= retries) return { status: "failed", exceptions, seconds, reply, usage };
      this.onRetry?.(result.message);
      await this.#wait(backoffMs(attempt, waitMs));
    }
  }

  /** A waiting call keeps its place, so a throttled endpoint is not sent row after row. The others go on. */
  async #wait(milliseconds: number): Promise<void> {
    await sleep(milliseconds, undefined, { signal: this.control.halted }).catch(() => {});
    // It queues again, since the limit may have dropped meanwhile.
    const readmitted = this.#limiter.acquire(true);
    this.#limiter.release();
    await readmitted;
  }
}
