import { setTimeout as sleep } from "node:timers/promises";
import type { Context } from "../../base/call/context.ts";
import { isObject, type JsonObject, stringifyJson } from "../../base/data/json.ts";
import { textOf } from "../../base/data/values.ts";
import { errorMessage, Failure } from "../../base/errors/failure.ts";
import { clip } from "../../base/text/wording.ts";
import { objectsIn, unwrapJson } from "../model/values.ts";

const TIMEOUT_MS = 120_000;
const RETRIES = 4;
const BUSY_STATUSES = [429, 502, 503, 504];
/** Keeps a URL under the 8 KB that proxies allow. */
const IDS_PER_REQUEST = 100;
const HINTS: Record<number, string> = {
  401: "Set PHOENIX_API_KEY to a valid key.",
  403: "The key's role may only read, or the server is read-only.",
};

type Query = Record<string, string | readonly string[] | undefined>;

class PhoenixRefusal extends Failure {
  constructor(
    readonly status: number,
    message: string,
  ) {
    super("phoenix_refused", message, HINTS[status]);
  }
}

export const isNotFound = (error: unknown): boolean => error instanceof PhoenixRefusal && error.status === 404;

export const projectPath = (name: string): string => `/v1/projects/${encodeURIComponent(name)}`;

export function* inBatches<T>(items: readonly T[], size: number): Generator<T[]> {
  for (let at = 0; at < items.length; at += size) yield items.slice(at, at + size);
}

/** Phoenix's REST API. The address and the key come from the environment and from nowhere else. */
export class Phoenix {
  readonly #context: Context;
  readonly host: string;

  constructor(context: Context) {
    const given = context.env.PHOENIX_HOST ?? "";
    const url = /^https?:\/\//.test(given) && URL.canParse(given) ? new URL(given) : undefined;
    if (!url)
      throw new Failure(
        "no_phoenix",
        `PHOENIX_HOST is ${given ? "not an http or https URL" : "not set"}.`,
        "Set it in the server's environment, as in http://localhost:6006.",
      );
    this.#context = context;
    this.host = url.origin + url.pathname.replace(/\/+$/, "");
  }

  async request(method: string, path: string, query: Query = {}, body?: unknown): Promise<JsonObject> {
    const pairs = Object.entries(query).flatMap(([key, values]) =>
      [values ?? []].flat().map((value): [string, string] => [key, value]),
    );
    const url = this.host + path + (pairs.length ? `?${new URLSearchParams(pairs)}` : "");
    for (let attempt = 0; ; attempt++) {
      const { status, text } = await this.#send(method, url, body);
      if (BUSY_STATUSES.includes(status) && attempt < RETRIES) {
        await sleep(250 * 3 ** attempt, undefined, { signal: this.#context.signal });
        continue;
      }
      if (status >= 300)
        throw new PhoenixRefusal(status, `Phoenix answered ${method} ${path} with ${status}: ${clip(text, 300)}`);
      const answer = unwrapJson(text || "{}");
      if (isObject(answer)) return answer;
      throw new Failure(
        "no_phoenix",
        `${this.host} answered ${path} with "${clip(text, 60)}"; expected JSON.`,
        "Check PHOENIX_HOST, and that Phoenix is recent.",
      );
    }
  }

  async *pages(path: string, query: Query): AsyncGenerator<JsonObject[]> {
    let cursor: string | undefined;
    do {
      const page = await this.request("GET", path, { ...query, limit: "1000", cursor });
      yield objectsIn(page.data);
      cursor = textOf(page.next_cursor) || undefined;
    } while (cursor);
  }

  /** All items of a list that is asked for by ids. Phoenix answers 404 when it knows none of them. */
  async *byIds(path: string, key: string, ids: Iterable<string>): AsyncGenerator<JsonObject> {
    for (const batch of inBatches([...new Set(ids)], IDS_PER_REQUEST)) {
      try {
        for await (const page of this.pages(path, { [key]: batch })) yield* page;
      } catch (error) {
        if (!isNotFound(error)) throw error;
      }
    }
  }

  async #send(method: string, url: string, body: unknown): Promise<{ status: number; text: string }> {
    const { env, signal } = this.#context;
    try {
      const response = await fetch(url, {
        method,
        body: body === undefined ? undefined : stringifyJson(body),
        headers: {
          "content-type": "application/json",
          ...(env.PHOENIX_API_KEY && { authorization: `Bearer ${env.PHOENIX_API_KEY}` }),
        },
        // Following a redirect would send traces to a host that the person did not name.
        redirect: "manual",
        signal: AbortSignal.any([signal, AbortSignal.timeout(TIMEOUT_MS)]),
      });
      return { status: response.status, text: await response.text() };
    } catch (error) {
      signal.throwIfAborted();
      const cause = errorMessage((error as Error).cause ?? error);
      throw new Failure(
        "no_phoenix",
        `Cannot reach Phoenix at ${this.host}: ${cause}.`,
        "Check PHOENIX_HOST, and that the server runs.",
      );
    }
  }
}
