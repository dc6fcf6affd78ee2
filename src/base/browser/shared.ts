import { setTimeout as sleep } from "node:timers/promises";
import type { Browser } from "playwright-core";
import type { Context, Environment } from "../call/context.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { launchBrowser } from "./launch.ts";
import { whyRefused } from "./url-rule.ts";

const DEFAULT_IDLE_SECONDS = 60;
const CLOSING_MS = 1500;

/** One browser for the calls of a workspace. It closes when idle and with the workspace. */
class SharedBrowser {
  /** One entry per call that uses the browser: the folder that its page may read. */
  readonly #folders: string[] = [];
  #browser: Promise<Browser> | undefined;
  #idleTimer: NodeJS.Timeout | undefined;

  constructor(readonly workspace: Workspace) {
    workspace.onClose(() => this.#close());
  }

  async use<T>(env: Environment, folder: string, work: (browser: Browser) => Promise<T>): Promise<T> {
    clearTimeout(this.#idleTimer);
    this.#folders.push(folder);
    try {
      this.#browser ??= this.#launch(env);
      return await work(await this.#browser);
    } finally {
      this.#folders.splice(this.#folders.indexOf(folder), 1);
      const seconds = Number(env.PLUMBLINE_BROWSER_IDLE_SECONDS) || DEFAULT_IDLE_SECONDS;
      if (this.#folders.length === 0) this.#idleTimer = setTimeout(() => this.#close(), seconds * 1000).unref();
    }
  }

  #launch(env: Environment): Promise<Browser> {
    const allows = async (url: string): Promise<boolean> =>
      !(await whyRefused(url, { folders: [this.workspace.root, ...this.#folders] }));
    const launching = launchBrowser(env, allows);
    const forget = (): void => {
      if (this.#browser === launching) this.#browser = undefined;
    };
    launching.then((browser) => browser.once("disconnected", forget), forget);
    return launching;
  }

  /** A browser that is killed leaves temporary files, so it gets a moment. After that, Playwright kills it on exit. */
  async #close(): Promise<void> {
    clearTimeout(this.#idleTimer);
    const closing = this.#browser?.then((browser) => browser.close()).catch(() => {});
    this.#browser = undefined;
    if (closing) await Promise.race([closing, sleep(CLOSING_MS, undefined, { ref: false })]);
  }
}

const browsers = new WeakMap<Workspace, SharedBrowser>();

/** Lends the workspace's browser to `work`, whose pages may read `folder` as well as the workspace. */
export function withBrowser<T>(
  { workspace, env }: Pick<Context, "workspace" | "env">,
  folder: string,
  work: (browser: Browser) => Promise<T>,
): Promise<T> {
  const shared = browsers.get(workspace) ?? new SharedBrowser(workspace);
  browsers.set(workspace, shared);
  return shared.use(env, folder, work);
}
