import { PassThrough } from "node:stream";
import type { JSONRPCMessage, RequestId } from "@modelcontextprotocol/server";
import { StdioServerTransport } from "@modelcontextprotocol/server/stdio";
import type { Io } from "../program.ts";

const MAX_MESSAGE_BYTES = 64 * 2 ** 20;

/** The SDK's transport drops calls in flight the moment stdin ends. This one stays open until it is closed. */
export class DrainingTransport extends StdioServerTransport {
  readonly #unanswered = new Set<RequestId>();
  #onAllAnswered: (() => void) | undefined;
  /** Resolves when the client has nothing more to send, or has gone. */
  readonly inputEnded: Promise<void>;

  constructor({ stdin, stdout, signal }: Io) {
    const input = new PassThrough();
    super(input, stdout, { maxBufferSize: MAX_MESSAGE_BYTES });
    stdin.pipe(input, { end: false });
    this.inputEnded = new Promise((resolve) => {
      // One more turn lets the last bytes pass through the pipe.
      const end = (): void => void setImmediate(resolve);
      stdin.once("end", end).once("close", end).on("error", end);
      stdout.on("error", end);
      input.once("pause", end);
      signal.addEventListener("abort", end);
    });
  }

  override async start(): Promise<void> {
    const deliver = this.onmessage;
    this.onmessage = (message) => {
      if ("method" in message && "id" in message && message.method !== "subscriptions/listen")
        this.#unanswered.add(message.id);
      if ("method" in message && message.method === "notifications/cancelled") this.#settle(message.params?.requestId);
      deliver?.(message);
    };
    await super.start();
  }

  override async send(message: JSONRPCMessage): Promise<void> {
    await super.send(message);
    if (!("method" in message)) this.#settle(message.id);
  }

  /** Resolves when every request has its answer, or after `milliseconds`. */
  allAnswered(milliseconds: number): Promise<void> {
    return new Promise((resolve) => {
      if (this.#unanswered.size === 0) return resolve();
      const timer = setTimeout(resolve, milliseconds);
      this.#onAllAnswered = () => resolve(clearTimeout(timer));
    });
  }

  #settle(id: unknown): void {
    this.#unanswered.delete(id as RequestId);
    if (this.#unanswered.size === 0) this.#onAllAnswered?.();
  }
}
