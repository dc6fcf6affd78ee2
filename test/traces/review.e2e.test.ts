import { once } from "node:events";
import { get } from "node:http";
import { expect, test } from "vitest";
import { openPage } from "../harness/browser.ts";
import { query } from "../harness/files.ts";
import { built, inProcess, scenario } from "../harness/scenario.ts";
import { hex, span, traceId } from "./spans.ts";
import { withTraces } from "./store.ts";

const MARKUP = "<img src=x onerror=alert(1)>";
const NOTE = "Said the lamp is in stock, but the lookup showed none";

async function reviewing(harness, ...flags) {
  const lookup = span(3, {
    name: "lookup",
    parent: 1,
    error: "timed out",
    attributes: { "tool.name": "lookup", "input.value": MARKUP },
  });
  const client = await withTraces(harness, 3, () => [lookup]);
  const review = harness.start(client.root, ["trace", "review", "--strategy", "recent", ...flags], {
    env: { USER: "person" },
  });
  const [url] = /http:\S+/.exec(String(await once(review.stdout, "data")));
  return { ...client, url };
}

const rows = (root, table, column) =>
  query(root, "traces", `SELECT trace_id, span_id, ${column} FROM ${table} WHERE annotator_kind = 'HUMAN'`).map(
    Object.values,
  );

test("a person notes, labels, skips and undoes by keyboard, and a running server sees it", async (context) => {
  const { root, url, call } = await reviewing(built);
  await call("trace_code", {
    taxonomy: "tools: [misread, no_retry]",
    labels: [{ trace_id: traceId(3), label: "misread" }],
  });
  const { page, errors } = await openPage(context, url);
  const eventually = (read) => expect.poll(read, { timeout: 30_000 });
  const shows = (selector, text) => eventually(() => page.locator(selector).innerText()).toContain(text);
  const notes = () => rows(root, "notes", "text");
  await shows("#heading", traceId(3));
  expect(await page.locator(".turn .text").allInnerTexts()).toEqual(["question 3", MARKUP, "timed out", "answer 3"]);
  await shows("#others summary", "(1)");

  await page.keyboard.type("nBad");
  await shows("#warnings", "no detail to check");
  expect(notes()).toEqual([[traceId(3), "", "Bad"]]);
  await page.locator("#note").fill(NOTE);
  await page.keyboard.press("Enter");
  await shows("#heading", traceId(2));
  await page.keyboard.type("s]]]2");
  await eventually(() => rows(root, "labels", "label")).toEqual([[traceId(1), hex(3), "no_retry"]]);
  expect(notes()).toEqual([
    [traceId(3), "", NOTE],
    [traceId(2), "", null],
  ]);
  await shows("#count", "3 of 3 reviewed");

  await page.keyboard.type("lnonsense\n");
  await shows("#status", "not in the taxonomy");
  await page.keyboard.type("j");
  await shows("#status", "No traces are left");
  await page.keyboard.type("uu");
  await shows("#count", "1 of 3 reviewed");
  await shows("#heading", traceId(2));
  expect([notes().length, rows(root, "labels", "label")]).toEqual([1, []]);
  expect((await call("trace_report")).agreement).toMatchObject([
    { reviewers: ["harness", "person"], traces: 1, agreed: 1 },
  ]);

  const removal = await call("trace_note", {
    reviewer: "person",
    notes: [{ trace_id: traceId(3), text: NOTE, remove: true }],
  });
  expect([removal.ok, notes().length]).toEqual([false, 1]);
  await page.keyboard.type("u");
  await eventually(notes).toEqual([]);
  expect(errors.filter((error) => !error.includes("422"))).toEqual([]);
});

scenario("the page answers only with its token and under its own host name", async (harness) => {
  const { root, url } = await reviewing(harness);
  const body = JSON.stringify({
    action: "change",
    trace_id: traceId(1),
    remove: [],
    add: [{ span_id: "", skip: true }],
  });
  for (const wrong of [url.split("?")[0], `${url.slice(0, -1)}x`])
    expect((await fetch(wrong, { method: "POST", body })).status).toBe(403);
  const foreign = await new Promise((done) => get(url, { headers: { host: "shop.example" } }, done));
  expect(foreign.resume().statusCode).toBe(403);
  expect((await fetch(url, { method: "POST", body: "{}" })).status).toBe(400);
  expect(rows(root, "notes", "text")).toEqual([]);
  expect((await fetch(url, { method: "POST", body })).status).toBe(200);
  expect(rows(root, "notes", "reviewer")).toEqual([[traceId(1), "", "person"]]);
});

test.each([
  ["--uncoded", [2]],
  ["--recheck", [2, 1]],
])("%s chooses among the traces that others have noted", async (flag, expected) => {
  const { url, call } = await reviewing(inProcess, flag);
  await call("trace_note", { notes: [1, 2].map((number) => ({ trace_id: traceId(number), text: NOTE })) });
  await call("trace_code", { labels: [{ trace_id: traceId(1), label: "misread" }] });
  const queue = await fetch(url, { method: "POST", body: JSON.stringify({ action: "queue", shown: [] }) });
  expect(await queue.json()).toEqual(expected.map(traceId));
});
