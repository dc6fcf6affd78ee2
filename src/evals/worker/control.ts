import { setMaxListeners } from "node:events";
import type { Environment } from "../../base/call/context.ts";
import { redactKeys } from "../../base/call/keys.ts";
import { toFailure } from "../../base/errors/failure.ts";
import type { Stop } from "../store/runs.ts";

export const CANCELLED: Stop = { code: "cancelled", message: "The run was cancelled." };
export const ROW_ERROR = "row_error";

/** The two ways to stop a run, and the first reason that was given. */
export class RunControl {
  readonly #halt = new AbortController();
  readonly #abort = new AbortController();
  reason?: Stop;

  constructor(private readonly env: Environment) {
    setMaxListeners(0, this.#halt.signal, this.#abort.signal);
  }

  get halted(): AbortSignal {
    return this.#halt.signal;
  }

  get aborted(): AbortSignal {
    return this.#abort.signal;
  }

  /** Starts no more calls. Those in flight are paid for, so they finish and are stored. */
  halt({ code, message, hint }: Stop): void {
    this.reason ??= { code, message: redactKeys(message, this.env), hint };
    this.#halt.abort();
  }

  /** Also ends the calls in flight. */
  abort(reason: Stop): void {
    this.halt(reason);
    this.#abort.abort();
  }

  fail(error: unknown): void {
    this.abort(toFailure(error));
  }

  /** Cancels the run with this signal, until the result is called. */
  cancelWith(signal: AbortSignal): () => void {
    const cancel = (): void => this.abort(CANCELLED);
    if (signal.aborted) cancel();
    signal.addEventListener("abort", cancel);
    return () => signal.removeEventListener("abort", cancel);
  }
}
