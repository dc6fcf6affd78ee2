import type { OpenPage } from "../../base/browser/page.ts";
import type { Context } from "../../base/call/context.ts";
import { error, type Problem, warning } from "../../base/errors/problem.ts";
import type { Size } from "../../base/images/canvas.ts";
import { clip } from "../../base/text/wording.ts";
import type { Box } from "../geometry.ts";
import { type ElementBox, locate } from "./elements.ts";
import { endAnimations, hide } from "./in-page.ts";
import { type Player, playStep, type Step } from "./steps.ts";

const SHOWN_REQUESTS = 5;

export interface Framing {
  viewport: Size;
  scale: number;
  steps: readonly Step[];
  selector?: string;
  padding: number;
  full_page?: boolean;
  elements: readonly string[];
  hide: readonly string[];
}

/** An open page, what is wanted of it, and what went wrong on the way. */
export class CaptureSession {
  readonly problems: Problem[] = [];

  constructor(
    readonly context: Context,
    readonly opened: OpenPage,
    readonly framing: Framing,
  ) {}

  async play(at: number, snap?: Player["snap"]): Promise<void> {
    const { context, opened, framing } = this;
    const tabs = (): number => opened.page.context().pages().length;
    const tabsBefore = tabs();
    await this.hideUnwanted();
    const ambiguity = await playStep(
      { page: opened.page, signal: context.signal, snap },
      framing.steps[at] as Step,
      at + 1,
    );
    if (ambiguity)
      this.problems.push({ severity: "warning", code: "several_matches", message: ambiguity, step: at + 1 });
    await opened.settle();
    if (tabs() > tabsBefore) {
      const message = "The step opened another tab, which is not in the picture. Capture its URL instead.";
      this.problems.push({ severity: "warning", code: "new_tab", message, step: at + 1 });
    }
  }

  async hideUnwanted(): Promise<void> {
    for (const selector of this.framing.hide) await this.opened.page.locator(selector).evaluateAll(hide);
  }

  /** Brings the page to rest, so that two captures of the same page are the same. */
  async still(): Promise<void> {
    await this.hideUnwanted();
    await this.opened.page.evaluate(endAnimations);
  }

  /** Where the elements that were asked for stand in a picture of `region`. */
  locateElements(region: Box): Promise<ElementBox[]> {
    const { elements, scale } = this.framing;
    return Promise.all(elements.map((selector) => locate(this.opened.page, selector, region, scale)));
  }

  /** Adds what may make the picture differ from the page that its users see. */
  async noteLoadFaults(): Promise<void> {
    const { status, failedRequests } = this.opened;
    const { workspace } = this.context;
    if (status >= 400) this.problems.push(error("http_error", `The page answered with HTTP ${status}.`));
    const failed = (await failedRequests()).filter(
      ({ url, navigation }) => !navigation && !url.endsWith("/favicon.ico"),
    );
    const distinct = [...new Map(failed.map((request) => [request.url, request])).values()];
    for (const { url, reason, refused } of distinct.slice(0, SHOWN_REQUESTS)) {
      const message = `${clip(url.replace(`file://${workspace.root}/`, ""), 200)} was not loaded: ${reason}.`;
      this.problems.push({ severity: "warning", code: refused ? "request_refused" : "request_failed", message });
    }
    if (distinct.length > SHOWN_REQUESTS)
      this.problems.push(warning("request_failed", `${distinct.length} requests failed in all.`));
  }
}
