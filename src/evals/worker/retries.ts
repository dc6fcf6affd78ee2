import { setTimeout as sleep } from "node:timers/promises";
import { type Outcome, RowFault, type Usage } from "../steps/outcome.ts";
import { Limiter } from "./limiter.ts";

const FIRST_BACKOFF_MS = 500;
const LONGEST_BACKOFF_MS = 8000;

/** A call to a model or a program. It adds what it spends to `usage`, whether or not it succeeds. */
export interface Call<T> {
  retries: number;
  make(usage: Usage): Promise<T>;
  /** Gets the outcome while the call still holds its place, so a kill loses no more calls than were in flight. */
  settle(outcome: Outcome<T>): void;
}

export interface Supervisor {
  /** Once it is aborted, no call starts. */
  halted: AbortSignal;
  stop(error: unknown): void;
  retrying(message: string): void;
}

/** Jitter only ever lengthens a wait that the server asked for. */
export function backoffMs(attempt: number, retryAfterMs: number | undefined, random = Math.random): number {
  if (retryAfterMs !== undefined) return retryAfterMs + random() * Math.min(retryAfterMs / 4 + 50, 1000);
  return Math.min(FIRST_BACKOFF_MS * 2 ** attempt, LONGEST_BACKOFF_MS) * (1 - random() / 2);
}

/** Makes a run's calls within its concurrency, and retries those that may go better. */
export class Retrier {
  readonly #limiter: Limiter;
  readonly #supervisor: Supervisor;

  constructor(concurrency: number, supervisor: Supervisor) {
    this.#limiter = new Limiter(concurrency);
    this.#supervisor = supervisor;
  }

  /** Leaves the call unsettled if the run stops first. */
  async call<T>(call: Call<T>): Promise<void> {
    await this.#limiter.acquire();
    try {
      call.settle(await this.#attempts(call));
    } catch (error) {
      if (error !== this.#supervisor.halted.reason) this.#supervisor.stop(error);
    } finally {
      this.#limiter.release();
    }
  }

  async #attempts<T>({ make, retries }: Call<T>): Promise<Outcome<T>> {
    const usage = { input: 0, output: 0, calls: 0, cached: 0 };
    const exceptions: string[] = [];
    let seconds = 0;
    for (let attempt = 0; ; attempt++) {
      this.#supervisor.halted.throwIfAborted();
      const [started, { round }] = [performance.now(), this.#limiter];
      const result = await make(usage).catch((error: unknown) => {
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
      this.#supervisor.retrying(result.message);
      await this.#wait(backoffMs(attempt, waitMs));
    }
  }

  /** A waiting call keeps its place, so a throttled endpoint is not sent row after row. The others go on. */
  async #wait(milliseconds: number): Promise<void> {
    await sleep(milliseconds, undefined, { signal: this.#supervisor.halted }).catch(() => {});
    // It queues again, since the limit may have dropped meanwhile.
    const readmitted = this.#limiter.acquire(true);
    this.#limiter.release();
    await readmitted;
  }
}
