import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { findBrowser } from "../../src/base/browser/find.ts";
import { openPage } from "../harness/browser.ts";
import { folder, userFiles, write } from "../harness/files.ts";
import { serve } from "../harness/loopback.ts";
import { need } from "../harness/needs.ts";
import { inProcess, scenario } from "../harness/scenario.ts";
import { look, playGif, png } from "./pictures.ts";

const html = (body) => `<!doctype html><title>Test</title><body style="margin:0">${body}`;
const block = (id, height, colour, style = "") =>
  `<div id="${id}" style="height:${height}px;background:${colour};${style}"></div>`;
const tile = (id, x, y, style = "") =>
  block(id, 40, "#224466", `position:absolute;left:${x}px;top:${y}px;width:80px;${style}`);
const LONG = block("top", 1900, "#224466") + block("end", 100, "#00aa00");
const FORM =
  html(`<input id="name" value="old"><select id="size"><option>S<option>L</select><p id="said" hidden>Said</p>
  <button id="go" style="position:absolute;left:200px;top:150px;width:80px;height:40px"
    onclick="document.title = document.querySelector('#name').value + size.value; this.remove(); setTimeout(() => said.hidden = false, 200)">Go</button>`);

/** A client whose `shoot` captures a page in a small window, and opens the picture. */
async function studio({ connect }, testContext, files) {
  need(testContext, findBrowser(process.env), "Chromium");
  const root = folder(files);
  const client = await connect(root);
  const argsFor = (url, args) => ({ url, output: "out.png", viewport: "400x300", ...args });
  async function shoot(url, args) {
    const result = await client.call("visual_capture", argsFor(url, args));
    const picture = await look(root, result.output);
    expect([picture.width, picture.height]).toEqual([result.width, result.height]);
    return {
      ...result,
      picture,
      boxes: result.elements.map(({ box }) => box),
      codes: result.problems.map(({ code }) => code),
    };
  }
  return { root, shoot, refuse: (url, args) => client.refusal("visual_capture", argsFor(url, args)) };
}

scenario("boxes agree with the picture, and what is not in it has none", async (harness, testContext) => {
  const moving = `${tile("moving", 0, 200, "animation:slide 60s forwards")}<style>@keyframes slide{to{left:100px}}</style>`;
  const cutOff = `<div style="position:absolute;left:300px;width:50px;height:20px;overflow:hidden">${tile("cut", 0, 0)}${tile("under", 0, 30)}</div>`;
  const page = html(tile("a", 100, 50) + tile("far", 0, 900) + tile("off", 0, 0, "display:none") + moving + cutOff);
  const { shoot, refuse, root } = await studio(harness, testContext, { "a.html": page, "mine.png": "mine" });
  const { elements, boxes, picture } = await shoot("a.html", {
    elements: ["#a", "#moving", "#cut", "#under", "#far", "#off", "#none"],
  });
  expect(boxes.filter(Boolean)).toEqual([
    [100, 50, 180, 90],
    [100, 200, 180, 240],
    [300, 0, 350, 20],
  ]);
  expect(
    elements
      .slice(3)
      .map(({ found, note }) => [found, note.match(/outside|hidden|nothing/)[0]])
      .join(" "),
  ).toBe("false,outside false,outside false,hidden false,nothing");
  expect([picture.at(100, 50), picture.at(99, 50), picture.at(179, 239)]).toEqual(["#224466", "#ffffff", "#224466"]);

  const close = await shoot("a.html", { selector: "#a", padding: 10, scale: 2, elements: ["#a"] });
  expect([close.width, close.height, close.boxes[0], close.picture.at(20, 20), close.picture.at(19, 20)]).toEqual([
    200,
    120,
    [20, 20, 180, 100],
    "#224466",
    "#ffffff",
  ]);

  const files = userFiles(root);
  expect(await refuse("a.html", { output: "mine.png" })).toMatchObject({ code: "output_exists" });
  expect(await refuse("../a.html")).toMatchObject({ code: "outside_root" });
  expect(await refuse("data:text/html,a")).toMatchObject({ code: "url_refused" });
  expect((await refuse("a.html", { steps: [{ action: "click" }] })).message).toContain("Step 1 (click) needs selector");
  expect((await refuse("a.html", { steps: [{ action: "wait", selector: "#off", ms: 50 }] })).message).toMatch(
    /Step 1.*hidden/,
  );
  expect((await refuse("a.html", { elements: ["a[["] })).message).toContain("is not a selector");
  expect(userFiles(root)).toEqual(files);
});

test("a full page holds what scrolls inside an element, whatever sets its height", async (testContext) => {
  const layouts = {
    "app.html": `<div style="height:100vh;display:flex;flex-direction:column">${block("bar", 50, "#000", "flex:none")}<main style="overflow:auto">${LONG}</main></div>`,
    "fixed-height.html": `<div style="height:250px;overflow:hidden">${block("bar", 50, "#000")}<main style="height:200px;overflow:auto">${LONG}</main></div>`,
    "pinned.html": `<main style="position:fixed;top:50px;left:0;right:0;height:200px;overflow:auto">${LONG}</main>`,
  };
  const { root, shoot } = await studio(
    inProcess,
    testContext,
    Object.fromEntries(Object.entries(layouts).map(([name, body]) => [name, html(body)])),
  );
  for (const name of Object.keys(layouts)) {
    const { height, boxes, picture, codes } = await shoot(name, { full_page: true, elements: ["#end"] });
    expect([name, height, boxes[0], picture.at(200, 2049), codes]).toEqual([
      name,
      2050,
      [0, 1950, 400, 2050],
      "#00aa00",
      [],
    ]);
  }
  write(root, { "rtl.html": html(`<html dir="rtl">${block("wide", 400, "#224466", "width:900px")}`) });
  expect((await shoot("rtl.html", { full_page: true, elements: ["#wide"] })).boxes).toEqual([[0, 0, 900, 400]]);
  const tall = await shoot("app.html", { selector: "#top" });
  expect([tall.height, tall.picture.colours()]).toEqual([1900, ["#224466"]]);
});

test("a full page holds lazy images and sections that appear on sight, across the seams of its strips", async (testContext) => {
  const watcher = `<script>new IntersectionObserver(([{ isIntersecting }]) => { if (isIntersecting) late.style.background = "#0000ff" }).observe(late)</script>`;
  const page = html(
    `${block("gap", 7950, "#224466")}${block("late", 100, "#fff")}<img loading="lazy" src="lazy.png" style="display:block">${watcher}`,
  );
  const { shoot } = await studio(inProcess, testContext, { "a.html": page, "lazy.png": png(100, 100, [], "#ff0000") });
  const { height, picture } = await shoot("a.html", { full_page: true, viewport: { width: 200, height: 1000 } });
  expect([height, ...[7949, 7999, 8000, 8149].map((y) => picture.at(50, y))]).toEqual([
    8150,
    "#224466",
    "#0000ff",
    "#0000ff",
    "#ff0000",
  ]);
});

test("steps, dark mode and hidden elements shape the picture, and load faults are reported", async (testContext) => {
  const dark = html(
    `${block("a", 2000, "#fff")}${tile("clock", 0, 1750)}<style>@media (prefers-color-scheme:dark){#a{background:#111111!important}}</style>`,
  );
  const { shoot } = await studio(inProcess, testContext, { "form.html": FORM, "dark.html": dark });
  const steps = [
    { action: "type", selector: "#name", text: "Zoë" },
    { action: "press", text: "Backspace" },
    { action: "type", selector: "#size", text: "L" },
    { action: "hover", selector: "#go" },
    { action: "click", selector: "text=Go" },
    { action: "wait", text: "Said" },
  ];
  expect(await shoot("form.html", { steps, elements: ["#said"] })).toMatchObject({
    title: "ZoL",
    elements: [{ found: true }],
    codes: [],
  });

  const scrolled = await shoot("dark.html", {
    dark: true,
    hide: ["#clock"],
    steps: [{ action: "scroll", text: "bottom" }],
    elements: ["#clock"],
  });
  expect([scrolled.boxes[0], scrolled.picture.colours(), scrolled.codes]).toEqual([
    [0, 50, 80, 90],
    ["#111111"],
    ["blank_page"],
  ]);

  const origin = await serve((_, response) =>
    response.writeHead(500, { "content-type": "text/html" }).end('<link rel="stylesheet" href="/a.css">Down'),
  );
  expect(await shoot(origin.replace("http://", ""))).toMatchObject({
    ok: false,
    codes: ["http_error", "request_failed"],
  });
});

test("a saved session signs in, a hidden banner lets clicks through, and a new tab is reported", async (testContext) => {
  const banner = '<div id="banner" style="position:fixed;inset:0;background:#000"></div>';
  const script = "<script>document.title = document.cookie + localStorage.theme</script>";
  const page = html(`<a href="/other" target="_blank">Other</a>${banner}${script}`);
  const origin = await serve((_, response) => response.writeHead(200, { "content-type": "text/html" }).end(page));
  const state = {
    cookies: [{ name: "user", value: "ada", domain: "127.0.0.1" }],
    origins: [{ origin, localStorage: [{ name: "theme", value: "-dark" }] }],
  };
  const { shoot, refuse } = await studio(inProcess, testContext, {
    "state.json": state,
    "cut.json": '{"cookies": [{"value": "private',
  });
  const steps = [{ action: "click", selector: "a" }];
  expect(await shoot(origin, { storage_state: "state.json", hide: ["#banner"], steps })).toMatchObject({
    title: "user=ada-dark",
    codes: ["new_tab"],
  });
  expect((await shoot(origin)).title).toBe("undefined");
  expect((await refuse(origin, { storage_state: "cut.json" })).message).toBe(
    "cut.json is not a storage state of Playwright: it is not JSON.",
  );
});

test("a GIF is quick in motion, pauses, and fades a label in over two frames", async (testContext) => {
  const frames = {
    "1.png": png(400, 300, [], "#f8f9fa"),
    "2.png": png(400, 300, [[[150, 100, 250, 200], "#224466"]]),
    "3.png": png(50, 50, [], "#ff0000"),
  };
  const { root, shoot } = await studio(inProcess, testContext, { "form.html": FORM, "player.html": "", ...frames });
  const { page } = await openPage(testContext, pathToFileURL(join(root, "player.html")).href);

  const steps = [
    { action: "type", selector: "#name", text: "abc" },
    { action: "click", selector: "#go", label: "Send" },
  ];
  const recorded = await shoot("form.html", { steps, output: "steps.gif" });
  const played = await playGif(page, root, "steps.gif", [[188, 176]]);
  expect(played.map(({ ms }) => ms)).toEqual([700, 100, 100, 100, 700, 100, 100, 800, 300, 700]);
  expect(recorded).toMatchObject({ frame_count: 10, duration_ms: 3700 });
  // The click removes the button, so its label comes first.
  expect(played[7].colours).toEqual([[255, 159, 28]]);

  const given = ["1.png", { image: "2.png", ms: 300, label: "Box", box: [150, 100, 250, 200] }, "3.png"];
  const joined = await shoot(undefined, { frames: given, viewport: undefined, output: "joined.gif" });
  expect(joined.codes).toEqual(["sizes_differ"]);
  const near = (value) => expect.closeTo(value, -1);
  expect((await playGif(page, root, "joined.gif", [[138, 120]])).map(({ ms, colours }) => [ms, ...colours[0]])).toEqual(
    [
      [700, 248, 249, 250],
      [300, 255, 255, 255],
      [100, 255, near(207), near(141)],
      [800, 255, 159, 28],
      [700, 255, 255, 255],
    ],
  );
});

test("frames need no browser, and a page says which to install", async () => {
  const root = folder({ "1.png": png(20, 20), "a.html": "" });
  const { call, refusal } = await inProcess.connect(root, { env: { PLUMBLINE_BROWSER: join(root, "none") } });
  expect(await call("visual_capture", { frames: ["1.png", "1.png"], output: "a.gif" })).toMatchObject({
    frame_count: 2,
    duration_ms: 1400,
  });
  expect((await refusal("visual_capture", { url: "a.html", output: "a.png" })).hint).toContain("Install Chrome");
  expect((await refusal("visual_capture", { url: "a.html", frames: ["1.png"], output: "a.gif" })).message).toContain(
    "does not go with frames",
  );
});
