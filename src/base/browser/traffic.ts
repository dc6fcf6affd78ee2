import { setTimeout as sleep } from "node:timers/promises";
import type { BrowserContext, Request } from "playwright-core";
import { type UrlScope, whyRefused } from "./url-rule.ts";

const POLL_MS = 20;
const QUIET_MS = { file: 60, network: 300 };
const LONGEST_WAIT_MS = 5000;
const ENDLESS = ["eventsource", "media"];

export interface FailedRequest {
  url: string;
  reason: string;
  /** True if our own rule stopped it. */
  refused: boolean;
  /** True for the page itself, as against something that it loads. */
  navigation: boolean;
}

/** Follows a page's requests: which are still open, and which failed. */
export class Traffic {
  readonly #open = new Set<Request>();
  readonly #failures: Promise<FailedRequest>[] = [];
  #lastChange = performance.now();
  #quietMs = QUIET_MS.file;

  constructor(
    session: BrowserContext,
    readonly scope: UrlScope,
  ) {
    session.on("request", (request) => {
      if (request.url().startsWith("http")) this.#quietMs = QUIET_MS.network;
      if (!ENDLESS.includes(request.resourceType())) this.#open.add(request);
    });
    session.on("response", (response) => {
      if (response.status() >= 400) this.#fail(response.request(), `HTTP ${response.status()}`);
    });
    session.on("requestfinished", (request) => this.#end(request));
    session.on("requestfailed", (request) => {
      this.#end(request);
      const error = request.failure()?.errorText ?? "";
      if (!error.includes("ERR_ABORTED")) this.#fail(request, error);
    });
  }

  failures(): Promise<FailedRequest[]> {
    return Promise.all(this.#failures);
  }

  /** Waits until no request has been open for a moment. A page that polls is given up on, and not waited for again. */
  async quiet(signal: AbortSignal): Promise<void> {
    const start = performance.now();
    const isQuiet = (): boolean =>
      this.#open.size === 0 && performance.now() - Math.max(start, this.#lastChange) >= this.#quietMs;
    while (!isQuiet() && performance.now() - start < LONGEST_WAIT_MS) await sleep(POLL_MS, undefined, { signal });
    this.#open.clear();
  }

  #end(request: Request): void {
    if (this.#open.delete(request)) this.#lastChange = performance.now();
  }

  #fail(request: Request, error: string): void {
    const url = request.url();
    const navigation = isPageItself(request);
    const refusal = Promise.resolve(error.includes("BLOCKED_BY_CLIENT") ? whyRefused(url, this.scope) : undefined);
    this.#failures.push(refusal.then((why) => ({ url, reason: why ?? error, refused: Boolean(why), navigation })));
  }
}

function isPageItself(request: Request): boolean {
  try {
    return request.isNavigationRequest() && request.frame().parentFrame() === null;
  } catch {
    // The first request of a new window has no frame yet.
    return false;
  }
}
