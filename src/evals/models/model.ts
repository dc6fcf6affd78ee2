import { createHash } from "node:crypto";
import type { Plan } from "../plan/types.ts";
import { RowFault, type Usage } from "../steps/outcome.ts";
import type { Services } from "../steps/services.ts";
import { type Endpoint, openEndpoint } from "./endpoint.ts";
import { faultOf, mayBeFormatError } from "./faults.ts";
import type { Format, Question, Reply } from "./provider.ts";

const ENDINGS: Record<NonNullable<Reply["ending"]>, string> = {
  refused: "refused to answer",
  cut_off: "was cut off at its token limit",
  missing: "sent no message; its base URL may be wrong",
};

/** One model, with the cache in front of it. Each `ask` is one attempt: retries are the caller's. */
export class Model {
  #hasAnswered = false;
  /** The first format that the endpoint took for a verdict. */
  #format?: Format;

  private constructor(
    private readonly endpoint: Endpoint,
    private readonly timeoutMs: number,
    private readonly services: Services,
  ) {}

  static async open(model: string, plan: Plan, services: Services): Promise<Model> {
    const timeoutMs = Math.ceil(plan.timeout_seconds * 1000);
    return new Model(await openEndpoint(model, services.env, timeoutMs), timeoutMs, services);
  }

  /** Only a reply that `read` accepts is cached, so a retry asks again. */
  async ask<T>(question: Question, repeat: number, usage: Usage, read: (text: string) => T): Promise<T> {
    const { url, model } = this.endpoint;
    const { cache } = this.services;
    const key = createHash("sha256")
      .update(JSON.stringify([url, model, question, repeat]))
      .digest("base64url");
    const cached = cache?.get(key);
    if (cached !== undefined) {
      usage.cached++;
      return read(cached);
    }
    const { text, ending, inputTokens, outputTokens } = await this.#negotiate(question);
    usage.calls++;
    usage.input += inputTokens;
    usage.output += outputTokens;
    if (ending) throw new RowFault(`${model} ${ENDINGS[ending]}.`, { reply: text });
    const value = read(text);
    cache?.put(key, text);
    return value;
  }

  async #negotiate(question: Question): Promise<Reply> {
    const verdictFormats = this.#format ? [this.#format] : this.endpoint.provider.formats;
    const [...formats] = question.labels ? verdictFormats : (["text"] as const);
    for (;;) {
      const format = formats.shift() as Format;
      try {
        const reply = await this.#send(question, format);
        this.#hasAnswered = true;
        if (question.labels) this.#format ??= format;
        return reply;
      } catch (error) {
        this.services.signal.throwIfAborted();
        if (error instanceof RowFault) throw error;
        if (formats.length === 0 || !mayBeFormatError(error)) throw faultOf(error, this.endpoint, this.#hasAnswered);
      }
    }
  }

  /** A signal per request, since the SDKs never remove their listeners from one. */
  async #send(question: Question, format: Format): Promise<Reply> {
    const { provider, name, model } = this.endpoint;
    const request = new AbortController();
    const abort = (): void => request.abort();
    const timer = setTimeout(abort, this.timeoutMs);
    this.services.signal.addEventListener("abort", abort);
    try {
      this.services.signal.throwIfAborted();
      return await provider.send(name, question, format, request.signal);
    } catch (error) {
      if (!request.signal.aborted) throw error;
      const message = `${model} timed out after ${this.timeoutMs / 1000} s.`;
      throw new RowFault(message, { transient: true, throttled: true });
    } finally {
      clearTimeout(timer);
      this.services.signal.removeEventListener("abort", abort);
    }
  }
}
