import type { Browser } from "playwright-core";
import type { Environment } from "../call/context.ts";
import { withoutKeys } from "../call/keys.ts";
import { errorMessage, Failure } from "../errors/failure.ts";
import { requireOptional } from "../package/optional.ts";
import { findBrowser, HOW_TO_GET_A_BROWSER } from "./find.ts";

const START_TIMEOUT_MS = 60_000;
const FLAGS = [
  // Without these, the browser calls its maker's servers by itself.
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-domain-reliability",
  "--disable-sync",
  "--disable-quic",
  "--no-pings",
  // Coloured fringes on text would show up as changes between two captures.
  "--disable-lcd-text",
];

export const loadPlaywright = (): typeof import("playwright-core") => requireOptional("playwright-core");

/**
 * Playwright's own routing lets redirects through unasked. The browser's interception sees each hop,
 * and the requests of frames, workers and new windows too.
 */
async function guardRequests(browser: Browser, allows: (url: string) => Promise<boolean>): Promise<void> {
  const session = await browser.newBrowserCDPSession();
  session.on("Fetch.requestPaused", async ({ requestId, request }) => {
    const answer = (await allows(request.url))
      ? session.send("Fetch.continueRequest", { requestId })
      : session.send("Fetch.failRequest", { requestId, errorReason: "BlockedByClient" });
    // The page may have closed meanwhile.
    await answer.catch(() => {});
  });
  await session.send("Fetch.enable");
}

function cannotLaunch(program: string, error: unknown): Failure {
  const message = errorMessage(error);
  const hint = /sandbox(ing)? failed|no usable sandbox/i.test(message)
    ? "Its sandbox does not work here. If you trust the pages, set PLUMBLINE_BROWSER_NO_SANDBOX=1."
    : HOW_TO_GET_A_BROWSER;
  return new Failure("browser_failed", `The browser ${program} did not start: ${message.split("\n")[0]}`, hint);
}

/** Starts a headless browser with an empty profile, which loads only the URLs that `allows` passes. */
export async function launchBrowser(env: Environment, allows: (url: string) => Promise<boolean>): Promise<Browser> {
  const executablePath = findBrowser(env);
  if (!executablePath) throw new Failure("no_browser", "No Chrome, Edge or Chromium was found.", HOW_TO_GET_A_BROWSER);
  const { chromium } = loadPlaywright();
  let browser: Browser | undefined;
  try {
    browser = await chromium.launch({
      executablePath,
      args: FLAGS,
      env: withoutKeys(env),
      timeout: START_TIMEOUT_MS,
      // Chromium does not start as root with its sandbox on.
      chromiumSandbox: process.getuid?.() !== 0 && !env.PLUMBLINE_BROWSER_NO_SANDBOX,
      handleSIGINT: false,
      handleSIGTERM: false,
      handleSIGHUP: false,
    });
    await guardRequests(browser, allows);
    return browser;
  } catch (error) {
    await browser?.close();
    throw cannotLaunch(executablePath, error);
  }
}
