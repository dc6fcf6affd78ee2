import { dirname } from "node:path";
import { fileURLToPath } from "node:url";
import type { BrowserContext, BrowserContextOptions, Page } from "playwright-core";
import type { Context } from "../call/context.ts";
import { errorMessage, Failure } from "../errors/failure.ts";
import { withBrowser } from "./shared.ts";
import { type FailedRequest, Traffic } from "./traffic.ts";
import { type UrlScope, urlOf, whyRefused } from "./url-rule.ts";

const LOAD_TIMEOUT_MS = 30_000;
const WORK_TIMEOUT_MS = 180_000;
const FONTS_READY =
  "Promise.race([document.fonts.ready, new Promise((late) => setTimeout(late, 3000))]).then(() => {})";

export interface PageOptions
  extends Pick<BrowserContextOptions, "viewport" | "deviceScaleFactor" | "colorScheme" | "storageState"> {
  /** Opens a page that answers with an HTTP error, which is otherwise a failure. */
  anyStatus?: boolean;
}

export interface OpenPage {
  page: Page;
  status: number;
  /** Waits for requests and fonts, then does as `assertLoaded`. */
  settle(): Promise<void>;
  /** Throws if the page has left for a URL that is refused or down, and so shows the browser's error page. */
  assertLoaded(): Promise<void>;
  failedRequests(): Promise<FailedRequest[]>;
}

/** The line of a Playwright error that says what happened. */
export const browserMessage = (error: unknown): string =>
  (errorMessage(error).split("\n")[0] ?? "").replace(/^\w+\.\w+: (Error: )?/, "");

const refusal = (url: string, reason: string): Failure =>
  new Failure("url_refused", `${url} is not opened: ${reason}.`);

function notLoaded({ url, reason, refused }: Omit<FailedRequest, "navigation">): Failure {
  if (refused) return refusal(url, reason);
  const hint = reason.includes("CONNECTION_REFUSED") ? "Start the server, or check the port." : undefined;
  return new Failure("page_failed", `${url} did not load: ${reason}`, hint);
}

/** The browser's interception does not see WebSockets. */
const guardSockets = (session: BrowserContext, scope: UrlScope): Promise<unknown> =>
  session.routeWebSocket(/./, async (socket) => {
    if (await whyRefused(socket.url().replace(/^ws/, "http"), scope)) await socket.close();
    else socket.connectToServer();
  });

async function open(session: BrowserContext, url: string, scope: UrlScope, signal: AbortSignal): Promise<OpenPage> {
  const traffic = new Traffic(session, scope);
  await guardSockets(session, scope);
  const page = await session.newPage();
  const failedNavigation = async (): Promise<FailedRequest | undefined> =>
    (await traffic.failures()).findLast(({ navigation }) => navigation);

  async function settle(): Promise<void> {
    await traffic.quiet(signal);
    // A navigation interrupts the script, and the new page has then loaded by the next wait.
    await page.evaluate(FONTS_READY).catch(() => traffic.quiet(signal));
    await assertLoaded();
  }

  async function assertLoaded(): Promise<void> {
    const protocol = await page.evaluate("location.protocol").catch(() => undefined);
    if (protocol !== "chrome-error:" && !(await failedNavigation())?.refused) return;
    throw notLoaded((await failedNavigation()) ?? { url, reason: "the browser shows an error page", refused: false });
  }

  let status = 200;
  page.on("response", (response) => {
    if (response.request().isNavigationRequest() && response.frame() === page.mainFrame()) status = response.status();
  });
  try {
    await page.goto(url, { waitUntil: "domcontentloaded", timeout: LOAD_TIMEOUT_MS });
  } catch (error) {
    if (status >= 400) throw httpError(url, status);
    throw notLoaded((await failedNavigation()) ?? { url, reason: browserMessage(error), refused: false });
  }
  await settle();
  return { page, status, settle, assertLoaded, failedRequests: () => traffic.failures() };
}

const httpError = (url: string, status: number): Failure =>
  new Failure("http_error", `${url} answered with HTTP ${status}.`);

/**
 * Opens a URL or a file in a private session of the shared browser, waits for it to settle, and hands it to `work`.
 * A file that was named outside the root may load the files of its own folder.
 */
export async function withPage<T>(
  context: Pick<Context, "workspace" | "env" | "signal">,
  source: string,
  { anyStatus, ...options }: PageOptions,
  work: (opened: OpenPage) => Promise<T>,
): Promise<T> {
  const { workspace, signal } = context;
  const url = urlOf(source, workspace);
  const folder = url.protocol === "file:" && url.host === "" ? dirname(fileURLToPath(url)) : workspace.root;
  const scope = { folders: [workspace.root, folder] };
  const reason = await whyRefused(url.href, scope);
  if (reason) throw refusal(source, reason);

  return withBrowser(context, folder, async (browser) => {
    const session = await browser
      .newContext({ ...options, acceptDownloads: false, serviceWorkers: "block" })
      .catch((error: unknown) => {
        throw new Failure("browser_failed", `The browser did not open a session: ${browserMessage(error)}`);
      });
    // Closing the session also ends a call that waits on a page whose script never yields.
    const close = (): Promise<void> => session.close().catch(() => {});
    let timedOut = false;
    const timer = setTimeout(() => {
      timedOut = true;
      void close();
    }, WORK_TIMEOUT_MS);
    signal.addEventListener("abort", close);
    try {
      signal.throwIfAborted();
      const opened = await open(session, url.href, scope, signal);
      if (opened.status >= 400 && !anyStatus) throw httpError(source, opened.status);
      const result = await work(opened);
      await opened.assertLoaded();
      return result;
    } catch (error) {
      signal.throwIfAborted();
      if (timedOut) throw new Failure("page_failed", `${source} was not done after ${WORK_TIMEOUT_MS / 1000} s.`);
      const fromBrowser = /^(page|locator|frame|browserContext|mouse|keyboard)\.\w+: /.test(errorMessage(error));
      throw fromBrowser ? new Failure("page_failed", `${source}: ${browserMessage(error)}`) : error;
    } finally {
      clearTimeout(timer);
      signal.removeEventListener("abort", close);
      await close();
    }
  });
}
