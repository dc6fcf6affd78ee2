import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, onTestFinished, test } from "vitest";
import { findBrowser } from "../../src/base/browser/find.ts";
import { launchBrowser } from "../../src/base/browser/launch.ts";
import { withPage } from "../../src/base/browser/page.ts";
import { Workspace } from "../../src/base/workspace/workspace.ts";
import { folder } from "../harness/files.ts";
import { serve } from "../harness/loopback.ts";
import { need } from "../harness/needs.ts";
import { eventually } from "../harness/processes.ts";

function contextFor(root, env = {}) {
  const workspace = new Workspace(root, { confined: true });
  onTestFinished(() => workspace.close());
  return { workspace, env: { PATH: process.env.PATH, HOME: folder(), ...env }, signal: new AbortController().signal };
}

const textOf = ({ page }) => page.innerText("body");

test("without a browser, the call says what to install", async () => {
  const root = folder({ "a.html": "" });
  for (const env of [{ PATH: root }, { PLUMBLINE_BROWSER: join(root, "a.html") }])
    if (process.platform === "linux" || env.PLUMBLINE_BROWSER)
      await expect(withPage(contextFor(root, env), "a.html", {}, textOf)).rejects.toMatchObject({
        code: "no_browser",
        hint: expect.stringContaining("Install Chrome"),
      });
});

test("pages load what the rule allows, in one browser that closes when idle", async (testContext) => {
  need(testContext, findBrowser(process.env), "Chromium");
  const outside = pathToFileURL(folder({ "private.js": "document.write('private')", "private.html": "private" })).href;
  const root = folder({
    "own.js": "document.write('own')",
    "page.html": `<body><script src="own.js"></script><script src="${outside}/private.js"></script><iframe src="${outside}/private.html"></iframe>`,
    "leaves.html": `<script>location = "${outside}/private.html"</script>`,
  });
  const server = await serve(({ url }, response) => {
    const location = { "/moved": "/here", "/to-file": `${outside}/private.html` }[url];
    const status = location ? 302 : url === "/here" ? 200 : 404;
    response.writeHead(status, { "content-type": "text/html", ...(location && { location }) }).end(url);
  });
  const context = contextFor(root, { PLUMBLINE_BROWSER_IDLE_SECONDS: "1" });
  const open = (source, work = textOf, options = {}) => withPage(context, source, options, work);
  const browserOf = async ({ page }) => page.context().browser();

  const first = await open("page.html", async (opened) => {
    expect(await textOf(opened)).toBe("own");
    const refused = (await opened.failedRequests()).filter((request) => request.refused).map(({ url }) => url);
    expect(refused.sort()).toEqual([`${outside}/private.html`, `${outside}/private.js`]);
    return browserOf(opened);
  });
  await expect(open("leaves.html")).rejects.toMatchObject({ code: "url_refused" });
  await expect(open(`${server}/to-file`)).rejects.toThrow(/UNSAFE_REDIRECT|not opened/);
  await expect(open(`${server}/gone`)).rejects.toMatchObject({
    code: "http_error",
    message: expect.stringContaining("404"),
  });
  expect(await open(`${server}/gone`, async ({ status }) => status, { anyStatus: true })).toBe(404);
  expect(await open(`${server}/moved`)).toBe("/here");
  expect(await open("page.html", browserOf)).toBe(first);

  await eventually(() => expect(first.isConnected()).toBe(false));
  expect(await open("page.html")).toBe("own");
});

test("the guard is asked about each hop of a redirect, and a refused hop is never requested", async (testContext) => {
  need(testContext, findBrowser(process.env), "Chromium");
  const requested = [];
  const server = await serve(({ url }, response) => {
    requested.push(url);
    if (url.endsWith("hop")) return response.writeHead(302, { location: "/refused" }).end();
    response.writeHead(200, { "content-type": "text/html" }).end('<img src="/image-hop">');
  });
  const browser = await launchBrowser(contextFor(folder()).env, async (url) => !url.endsWith("/refused"));
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  await page.goto(server);
  await expect(page.goto(`${server}/hop`)).rejects.toThrow("BLOCKED_BY_CLIENT");
  expect(requested).toEqual(expect.arrayContaining(["/image-hop", "/hop"]));
  expect(requested).not.toContain("/refused");
});
