import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { figures, shareBar, table } from "../../src/base/html/components.ts";
import { html } from "../../src/base/html/markup.ts";
import { renderPage } from "../../src/base/html/page.ts";
import { openPage } from "../harness/browser.ts";
import { folder } from "../harness/files.ts";

const MARKUP_AS_TEXT = `</td><b class="x">'&amp;`;

test("values are escaped once, and absent ones leave nothing", () => {
  expect(html`<p title="${'"'}">${["<", html`<br>`, 0, false, null]}</p>`.text).toBe('<p title="&quot;">&lt;<br>0</p>');
});

test("a page shows users' text as text, filters its rows, and fits a phone", async (context) => {
  const rows = [MARKUP_AS_TEXT, "long".repeat(80)].map((text) => [text, shareBar(0.5, [0.4, 0.6])]);
  const body = [
    figures([{ label: "Rows", value: 2 }]),
    table({ label: "Rows", columns: ["Text", "Share"], rows, filter: true }),
  ];
  const root = folder({ "page.html": renderPage({ title: MARKUP_AS_TEXT, body }) });
  const viewport = { width: 360, height: 640 };
  const { page, errors } = await openPage(context, pathToFileURL(join(root, "page.html")).href, { viewport });
  expect(await page.title()).toBe(MARKUP_AS_TEXT);
  expect(await page.evaluate("document.documentElement.scrollWidth")).toBe(viewport.width);
  await page.getByLabel("Filter Rows").fill("CLASS");
  expect(await page.locator("tbody tr:visible td:first-child").allTextContents()).toEqual([MARKUP_AS_TEXT]);
  expect(errors).toEqual([]);
});
