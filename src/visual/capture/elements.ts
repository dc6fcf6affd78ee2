import type { Locator, Page } from "playwright-core";
import { browserMessage } from "../../base/browser/page.ts";
import { Failure, invalidArgument } from "../../base/errors/failure.ts";
import { type Box, contains, grown, intersection, relativeTo, scaled } from "../geometry.ts";
import { clippedEdges } from "./in-page.ts";

export const FIND_TIMEOUT_MS = 5000;

export interface ElementBox {
  selector: string;
  found: boolean;
  box?: Box;
  /** Given when several visible elements match. The box is that of the first in the picture. */
  matches?: number;
  note?: string;
}

export const visible = (page: Page, selector: string): Locator => page.locator(selector).filter({ visible: true });

async function countOf(locator: Locator, selector: string): Promise<number> {
  try {
    return await locator.count();
  } catch (error) {
    if (!/selector|engine/i.test(browserMessage(error))) throw error;
    const hint = "Use CSS, text=Save or role=button[name=Save].";
    throw invalidArgument(`${JSON.stringify(selector)} is not a selector: ${browserMessage(error)}`, hint);
  }
}

async function whyUnseen(page: Page, selector: string): Promise<string> {
  return (await page.locator(selector).count()) > 0 ? "it is on the page, but hidden" : "nothing matches it";
}

/** Waits for a selector's first visible match. */
export async function findElement(page: Page, selector: string, timeout = FIND_TIMEOUT_MS): Promise<Locator> {
  const element = visible(page, selector).first();
  if ((await countOf(element, selector)) > 0) return element;
  const appeared = await element.waitFor({ timeout }).then(
    () => true,
    () => false,
  );
  if (appeared) return element;
  const message = `${JSON.stringify(selector)} did not appear within ${timeout / 1000} s: ${await whyUnseen(page, selector)}.`;
  throw new Failure("element_not_found", message, "Capture the page without it, to see what it shows.");
}

/** An element in CSS pixels from the window's corner, and the part of it that its containers let show. */
export async function measure(element: Locator): Promise<{ whole: Box; seen?: Box } | undefined> {
  const rect = (await element.count()) > 0 ? await element.boundingBox({ timeout: FIND_TIMEOUT_MS }) : null;
  if (!rect) return undefined;
  const whole: Box = [rect.x, rect.y, rect.x + rect.width, rect.y + rect.height];
  const cut = await element.evaluate(clippedEdges);
  return { whole, seen: cut && [whole[0] + cut[0], whole[1] + cut[1], whole[2] - cut[2], whole[3] - cut[3]] };
}

const MOST_MATCHES_TRIED = 50;

/** Where a selector's element stands in a picture of `region`, which is in CSS pixels from the window's corner. */
export async function locate(page: Page, selector: string, region: Box, scale: number): Promise<ElementBox> {
  const all = visible(page, selector);
  const count = await countOf(all, selector);
  if (count === 0) return { selector, found: false, note: await whyUnseen(page, selector) };
  const matches = count > 1 ? count : undefined;
  for (let at = 0; at < Math.min(count, MOST_MATCHES_TRIED); at++) {
    const place = await measure(all.nth(at));
    const shown = place?.seen && intersection(place.seen, region);
    if (!shown) continue;
    const note = contains(grown(shown, 1), place.whole) ? undefined : "only part of it is in the picture";
    return { selector, found: true, box: scaled(relativeTo(shown, region), scale), matches, note };
  }
  return { selector, found: false, matches, note: "it is outside the picture; scroll to it, or use full_page" };
}
