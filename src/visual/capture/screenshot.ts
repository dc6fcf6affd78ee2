import type { Page } from "playwright-core";
import { Failure } from "../../base/errors/failure.ts";
import { warning } from "../../base/errors/problem.ts";
import { type Canvas, MAX_PIXELS, MAX_SIDE, newCanvas, pixelsOf } from "../../base/images/canvas.ts";
import { decodeImage, inspectImage } from "../../base/images/read.ts";
import { type Box, boxOf, contains, grown, intersection, relativeTo, scaled, sizeOf } from "../geometry.ts";
import { type ElementBox, findElement, measure } from "./elements.ts";
import { expandFullPage } from "./full-page.ts";
import { centre, pageBox } from "./in-page.ts";
import type { CaptureSession } from "./session.ts";

// A graphics card repeats or blanks what lies past its largest texture, so a long page is taken in strips.
const STRIP_PIXELS = 8000;

const tallestAt = (width: number, scale: number): number =>
  Math.floor(Math.min(MAX_SIDE, MAX_PIXELS / Math.ceil(width * scale)) / scale) - 1;

async function wholePage(session: CaptureSession): Promise<Box> {
  const { viewport, scale } = session.framing;
  const problems = await expandFullPage(session.opened, viewport, tallestAt(viewport.width, scale));
  if (!session.framing.selector) session.problems.push(...problems);
  await session.still();
  return session.opened.page.evaluate(pageBox);
}

async function elementRegion(session: CaptureSession, selector: string): Promise<Box> {
  const { viewport, padding, full_page } = session.framing;
  const element = await findElement(session.opened.page, selector);
  const isInView = async (): Promise<boolean> => {
    const place = await measure(element);
    const shown = place?.seen && intersection(place.seen, boxOf(viewport));
    return shown !== undefined && place !== undefined && contains(grown(shown, 1), place.whole);
  };
  // Scrolling would end a hover, so an element that is in view is left where it is.
  if (!(await isInView())) {
    await element.evaluate(centre);
    await session.opened.settle();
    await session.still();
  }
  const bounds = !full_page && (await isInView()) ? boxOf(viewport) : await wholePage(session);
  const seen = (await measure(element))?.seen;
  const region = seen && intersection(grown(seen, padding), bounds);
  if (region) return region;
  throw new Failure(
    "element_not_found",
    `${JSON.stringify(selector)} lies outside the page, or is cut off by its container.`,
  );
}

/** What to picture, in whole CSS pixels from the window's corner. */
async function regionOf(session: CaptureSession): Promise<Box> {
  const { viewport, selector, full_page, scale } = session.framing;
  await session.still();
  if (!selector && !full_page) return boxOf(viewport);
  const [x0, y0, x1, y1] = scaled(selector ? await elementRegion(session, selector) : await wholePage(session), 1);
  const width = Math.max(1, Math.min(x1 - x0, Math.floor(MAX_SIDE / scale)));
  const height = Math.max(1, Math.min(y1 - y0, tallestAt(width, scale)));
  if (width < x1 - x0 || height < y1 - y0) {
    const message = `The page has ${x1 - x0} × ${y1 - y0} pixels, and was cut to ${width} × ${height}.`;
    session.problems.push(warning("page_cut", message));
  }
  return [x0, y0, x0 + width, y0 + height];
}

async function photograph(page: Page, region: Box, scale: number): Promise<Canvas> {
  const window = boxOf(page.viewportSize() ?? { width: 0, height: 0 });
  const fullPage = !contains(window, region);
  const [x, top, right, bottom] = fullPage ? relativeTo(region, await page.evaluate(pageBox)) : region;
  const { canvas, pen } = newCanvas(sizeOf(scaled(relativeTo(region, region), scale)));
  // A multiple of 100 keeps the seams on whole pixels at a fractional scale.
  const strip = Math.floor(STRIP_PIXELS / scale / 100) * 100;
  for (let y = top; y < bottom; y += strip) {
    const clip = { x, y, width: right - x, height: Math.min(strip, bottom - y) };
    const bytes = await page.screenshot({ fullPage, clip, timeout: 60_000 });
    pen.drawImage(await decodeImage(inspectImage(bytes, "The capture")), 0, Math.round((y - top) * scale));
  }
  return canvas;
}

function isBlank(picture: Canvas): boolean {
  const pixels = Buffer.from(pixelsOf(picture).buffer);
  return pixels.subarray(4).equals(pixels.subarray(0, -4));
}

export async function takeScreenshot(session: CaptureSession): Promise<{ picture: Canvas; elements: ElementBox[] }> {
  const { steps, scale, selector } = session.framing;
  for (const at of steps.keys()) await session.play(at);
  const region = await regionOf(session);
  const boxes = await session.locateElements(region);
  const picture = await photograph(session.opened.page, region, scale);
  if (!selector && isBlank(picture)) {
    const message = "The picture is one flat colour. If the page draws late, add a wait step with a selector.";
    session.problems.push(warning("blank_page", message));
  }
  if (steps.some(({ label }) => label)) {
    const message = "A step's label is drawn only in a .gif. For a .png, use visual_annotate.";
    session.problems.push(warning("labels_unused", message));
  }
  return { picture, elements: boxes };
}
