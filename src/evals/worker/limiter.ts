/** Limits calls in flight. Throttling halves the limit, and a full round of successes raises it by one. */
export class Limiter {
  readonly #waiting: (() => void)[] = [];
  #limit: number;
  #busy = 0;
  #successes = 0;
  /** Rises with each halving, so that calls that were sent together halve the limit once. */
  round = 0;

  constructor(readonly most: number) {
    this.#limit = most;
  }

  get limit(): number {
    return this.#limit;
  }

  /** A retry goes `first`, so that new rows cannot starve it. */
  acquire(first = false): Promise<void> {
    return new Promise((resolve) => {
      if (first) this.#waiting.unshift(resolve);
      else this.#waiting.push(resolve);
      this.#admit();
    });
  }

  release(): void {
    this.#busy--;
    this.#admit();
  }

  succeeded(): void {
    if (this.#limit === this.most || ++this.#successes < this.#limit) return;
    this.#successes = 0;
    this.#limit++;
  }

  throttled(sentInRound: number): void {
    this.#successes = 0;
    if (sentInRound !== this.round) return;
    this.round++;
    this.#limit = Math.ceil(this.#limit / 2);
  }

  #admit(): void {
    while (this.#busy < this.#limit && this.#waiting.length > 0) {
      this.#busy++;
      this.#waiting.shift()?.();
    }
  }
}
