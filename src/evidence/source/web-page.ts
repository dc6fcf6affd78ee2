import { withPage } from "../../base/browser/page.ts";
import type { Context } from "../../base/call/context.ts";
import { Failure } from "../../base/errors/failure.ts";

const PAPER = {
  format: "Letter",
  margin: { top: "1in", bottom: "1in", left: "0.5in", right: "0.5in" },
  scale: 0.8,
  printBackground: true,
};
// The paper's printable width in CSS pixels, so that the page is laid out as it will be printed.
const VIEWPORT = { width: 900, height: 1080 };

/**
 * Brings onto paper what a reader could reach on screen, and removes nothing. A fixed bar would cover text on every
 * sheet, a scrolling box would print only its first screen, and a closed `details` nothing.
 */
const UNFOLD = `(() => {
  const force = (element, styles) => {
    for (const [name, value] of Object.entries(styles)) element.style?.setProperty(name, value, "important");
  };
  for (const details of document.querySelectorAll("details")) {
    details.removeAttribute("name");
    details.open = true;
  }
  for (const lazy of document.querySelectorAll("[loading=lazy]")) lazy.loading = "eager";
  for (const element of document.querySelectorAll("*")) {
    const { position, overflowX, overflowY, contentVisibility } = getComputedStyle(element);
    if (position === "fixed" || position === "sticky") force(element, { position: "static" });
    if (contentVisibility === "auto") force(element, { "content-visibility": "visible" });
    if (element.tagName === "PRE") force(element, { "white-space": "pre-wrap" });
    if (/auto|scroll/.test(overflowX) && element.scrollWidth > element.clientWidth) force(element, { overflow: "visible" });
    const scrolls = /auto|scroll/.test(overflowY) && element.scrollHeight > element.clientHeight;
    for (let box = (scrolls || element === document.body) && element; box; box = box.parentElement)
      force(box, { overflow: "visible", height: "auto", "max-height": "none" });
  }
})()`;

const isDownload = (error: unknown): boolean =>
  error instanceof Failure && /download is starting|ERR_ABORTED/i.test(error.message);

/** A web page or HTML file as a PDF. Undefined if the URL leads to a document instead. */
export async function printPage(source: string, context: Context): Promise<Buffer | undefined> {
  try {
    return await withPage(context, source, { viewport: VIEWPORT }, async ({ page, settle }) => {
      if ((await page.evaluate("document.contentType")) === "application/pdf") return undefined;
      // A print style sheet may hide any part of the page.
      await page.emulateMedia({ media: "screen" });
      await page.evaluate(UNFOLD);
      await settle();
      return page.pdf(PAPER);
    });
  } catch (error) {
    if (isDownload(error)) return undefined;
    throw error;
  }
}
