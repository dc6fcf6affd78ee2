import { setMaxListeners } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";

/** Keeps track of unfinished work, so that the program can wait for it or stop it. */
export class Lifetime {
  readonly #ending = new AbortController();
  readonly #unfinished = new Set<Promise<unknown>>();

  constructor() {
    // Every running command listens to it.
    setMaxListeners(0, this.#ending.signal);
  }

  get signal(): AbortSignal {
    return this.#ending.signal;
  }

  track<T>(work: Promise<T>): Promise<T> {
    const forget = (): void => void this.#unfinished.delete(work);
    this.#unfinished.add(work);
    work.then(forget, forget);
    return work;
  }

  /** Resolves when no work is left, or after `milliseconds`. */
  async settled(milliseconds = 2 ** 31 - 1): Promise<void> {
    const timer = new AbortController();
    const drained = async (): Promise<void> => {
      while (this.#unfinished.size > 0) await Promise.allSettled(this.#unfinished);
    };
    await Promise.race([drained(), sleep(milliseconds, undefined, { signal: timer.signal })]);
    timer.abort();
  }

  /** Cancels all work, and gives it a moment to store where it stopped. */
  async end(): Promise<void> {
    this.#ending.abort();
    await this.settled(500);
  }
}
