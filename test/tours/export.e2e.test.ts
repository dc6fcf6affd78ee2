import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { openPage } from "../harness/browser.ts";
import { folder, read, userFiles } from "../harness/files.ts";
import { built, scenario } from "../harness/scenario.ts";
import { selection, shop } from "./shop.ts";

const STEPS = [
  {
    line: 3,
    description: "# Totals\nSee [#3], `a[#1]` and [the cart](./src/cart.js). <script>alert(1)</script>\n>> npm test",
  },
  {
    selection: selection(8, 1, 10, 5),
    description: '[Deploy](command:deploy?["now"]) or [this](javascript:alert(1)). ![Logo](./logo.svg)',
  },
  { pattern: "refund" },
];
const workspace = () =>
  folder({ ...shop(STEPS), "logo.svg": '<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"/>' });

scenario("Markdown has each step's code, and links that work from where it lies", async ({ connect }) => {
  const root = workspace();
  const result = await (await connect(root)).call("tour_export", { tour: "T", output: "docs/t.md" });
  expect(result).toMatchObject({
    ok: true,
    output: "docs/t.md",
    total: 3,
    problems: [{ step: 3, severity: "warning" }],
  });
  const text = read(root, "docs/t.md");
  expect(text).toContain("## 1. Totals\n\nSee [step 3](#step-3), `a[#1]` and [the cart](../src/cart.js). &lt;script>");
  expect(text).toContain("```sh\nnpm test\n```");
  expect(text).toContain("[src/cart.js:3](../src/cart.js#L3), showing lines 1 to 13\n\n```js\nimport");
  expect(text).toContain("**Out of date.**");
  expect(text).not.toContain("command:");
});

scenario("an export replaces no file of the user's", async ({ connect }) => {
  const root = folder({ ...shop(STEPS), "README.md": "Mine" });
  const [client, before] = [await connect(root), userFiles(root)];
  expect((await client.refusal("tour_export", { tour: "T", output: "README.md" })).code).toBe("output_exists");
  expect((await client.refusal("tour_export", { tour: "None", output: "t.html" })).code).toBe("not_found");
  expect(userFiles(root)).toEqual(before);
});

test("the page highlights code, steps by key and by link, and runs nothing of the tour's", async (context) => {
  const root = workspace();
  await built.whole(root, "tour_export", { tour: "T", output: "t.html" });
  const { page, errors } = await openPage(context, pathToFileURL(join(root, "t.html")).href);
  const shown = (selector) => page.locator(`article:visible ${selector}`).allInnerTexts();
  expect(await shown(".here .hljs-keyword")).toEqual(["export", "function"]);
  expect((await shown(".prose"))[0]).toContain("<script>alert(1)</script>");
  await page.keyboard.press("ArrowLeft");
  await page.keyboard.press("ArrowRight");
  expect(await shown(".count")).toEqual(["Step 2 of 3"]);
  expect(await shown(".selected")).toHaveLength(2);
  expect(await shown("a[href]")).toEqual([]);
  expect(await page.locator("img").evaluate((image) => image.naturalWidth)).toBe(9);
  await page.keyboard.press("p");
  await page.getByRole("link", { name: "step 3" }).click();
  await expect.poll(() => shown(".badge")).toEqual(["Out of date"]);
  expect(errors).toEqual([]);
});
