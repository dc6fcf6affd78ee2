import type { JSHandle, Page } from "playwright-core";
import type { OpenPage } from "../../base/browser/page.ts";
import { type Problem, warning } from "../../base/errors/problem.ts";
import type { Size } from "../../base/images/canvas.ts";
import { describeScrollers, findScrollers, scrollThrough, stretch } from "./in-page.ts";

// A smaller scroller is a control, such as a list box, and is pictured as its user sees it.
const SMALLEST_SHARE_OF_WINDOW = 0.1;
const ROUNDS = 4;

type Scrollers = JSHandle<Element[]>;

async function largeScrollers(page: Page, viewport: Size): Promise<{ handle: Scrollers; hidden: number }> {
  const smallest = viewport.width * viewport.height * SMALLEST_SHARE_OF_WINDOW;
  const all = await page.evaluateHandle(findScrollers);
  const handle = await all.evaluateHandle(
    (elements, area) => elements.filter(({ clientWidth, clientHeight }) => clientWidth * clientHeight >= area),
    smallest,
  );
  const described = await handle.evaluate(describeScrollers);
  return { handle, hidden: Math.max(0, ...described.map(({ hidden }) => hidden)) };
}

/**
 * An app that fills the window shows all of itself in a taller one, with its own layout intact.
 * If a taller window uncovers little, the scroller has a fixed height, and the window is put back.
 */
async function heightenWindow({ page, settle }: OpenPage, viewport: Size, tallest: number): Promise<void> {
  let { height } = viewport;
  let { hidden } = await largeScrollers(page, viewport);
  for (let round = 0; round < ROUNDS && hidden > 0 && height < tallest; round++) {
    const taller = Math.min(tallest, height + hidden);
    await page.setViewportSize({ width: viewport.width, height: taller });
    await settle();
    const left = (await largeScrollers(page, viewport)).hidden;
    if (hidden - left < (taller - height) / 2) return page.setViewportSize({ width: viewport.width, height });
    [height, hidden] = [taller, left];
  }
}

/** Lays the page out so that one picture holds all of it: lazy content loaded, and inner scrollers opened up. */
export async function expandFullPage(opened: OpenPage, viewport: Size, tallest: number): Promise<Problem[]> {
  const { page, settle } = opened;
  await (await largeScrollers(page, viewport)).handle.evaluate(scrollThrough, tallest);
  await settle();
  await heightenWindow(opened, viewport, tallest);
  const { handle, hidden } = await largeScrollers(page, viewport);
  if (hidden > 0) {
    await handle.evaluate(stretch);
    await settle();
  }
  const left = await (await page.evaluateHandle(findScrollers)).evaluate(describeScrollers);
  const list = left.slice(0, 5).map((scroller) => `${scroller.name} (${scroller.hidden} px)`);
  const message = `Some content stays scrolled out of sight, in ${list.join(", ")}.`;
  return left.length > 0 ? [warning("content_hidden", message)] : [];
}
