import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { openDatabase } from "../../src/base/sqlite/store.ts";
import { openPage } from "../harness/browser.ts";
import { folder, read, readJsonl, userFiles, write } from "../harness/files.ts";
import { inProcess, scenario } from "../harness/scenario.ts";
import { hex, span, traceId } from "./spans.ts";
import { imported, withTraces } from "./store.ts";

const MARKUP = "Wrote <img src=x onerror=alert(1)> | into the reply box";

async function coded(harness) {
  const lookup = (number) =>
    span(3, {
      name: "lookup",
      parent: 1,
      error: number === 1 && "timed out",
      attributes: { "tool.name": "lookup", "output.value": "none left", id: 2 ** 40 },
    });
  const client = await withTraces(harness, 4, (number) => [lookup(number)]);
  await client.call("trace_note", {
    notes: [
      { trace_id: traceId(2), text: MARKUP },
      { trace_id: traceId(3), skip: true },
    ],
  });
  const labels = [
    { trace_id: traceId(2), label: "misread" },
    { trace_id: traceId(1), span_id: hex(3), label: "no_retry", score: 0, explanation: "One try" },
  ];
  await client.call("trace_code", { taxonomy: "tools: [misread, no_retry]", labels });
  return client;
}

scenario("JSONL carries spans, notes, labels and the taxonomy to an empty store", async (harness) => {
  const { root, call, refusal } = await coded(harness);
  expect(await call("trace_export", { format: "jsonl", output: "all.jsonl" })).toMatchObject({ traces: 4 });
  const copy = await imported(read(root, "all.jsonl"));
  expect(await copy.call("trace_report")).toEqual(await call("trace_report"));
  await copy.call("trace_export", { format: "jsonl", output: "all.jsonl" });
  expect(read(copy.root, "all.jsonl")).toBe(read(root, "all.jsonl"));

  const before = userFiles(root);
  expect((await refusal("trace_export", { format: "jsonl", output: "t.jsonl" })).code).toBe("output_exists");
  expect((await refusal("trace_export", { format: "dataset", label: "misraed" })).hint).toMatch(/"misread"/);
  expect(userFiles(root)).toEqual(before);
});

test.each(["out.json", "out.jsonl"])("OTLP as %s has valid ids and reads back the same", async (output) => {
  const run = (id, more) => ({
    id,
    trace_id: "019c5e98-5524-7711-96c4-7b0763d22c39",
    run_type: "llm",
    name: id,
    start_time: "2026-01-01",
    prompt_tokens: 5,
    ...more,
  });
  const { root, call } = await imported([run("first"), run("second", { parent_run_id: "first", error: "no" })]);
  await call("trace_export", { format: "otlp", output });
  const { spans } = JSON.parse(read(root, output)).resourceSpans[0].scopeSpans[0];
  for (const { traceId, spanId } of spans) expect(`${traceId} ${spanId}`).toMatch(/^[0-9a-f]{32} [0-9a-f]{16}$/);
  expect(await (await imported(read(root, output))).call("trace_report")).toEqual(await call("trace_report"));
});

test("a dataset holds the traces with a label, and eval_run takes it as it is", async () => {
  const { root, call } = await coded(inProcess);
  const { output } = await call("trace_export", { format: "dataset", label: "misread" });
  expect(readJsonl(root, output)).toMatchObject([
    {
      id: traceId(2),
      input: "question 2",
      output: "answer 2",
      context: "tool lookup(): none left",
      label: "misread",
      labels: ["misread"],
      notes: [MARKUP],
    },
  ]);
  await call("trace_export", { format: "dataset" });
  expect(readJsonl(root, output).map(({ verdict }) => verdict)).toEqual(["fail", "fail", "pass", null]);
  const run = await call("eval_run", { dataset: output, evaluators: [{ type: "contains", value: "answer 3" }] });
  expect(run.evaluators).toMatchObject([{ scored: 4, passed: 1 }]);
});

test("the report's page and Markdown show the counts, and users' text stays text", async (context) => {
  const { root, call } = await coded(inProcess);
  await call("trace_report", { output: "report.md" });
  expect(read(root, "report.md")).toContain("| misread | tools | 1 | 33.3% | 6.2% to 79.2% |");
  expect(read(root, "report.md")).toContain("Wrote \\<img");
  await call("trace_report", { output: "report.html" });
  const { page, errors } = await openPage(context, pathToFileURL(join(root, "report.html")).href, {
    viewport: { width: 390, height: 800 },
  });
  expect(await page.locator(".heat tr").allInnerTexts()).toEqual([expect.stringMatching(/lookup$/), "plan\t1"]);
  expect(await page.locator(".curve").getAttribute("aria-label")).toBe("2 kinds of failure after 3 traces");
  expect(await page.locator(".example strong").first().innerText()).toBe(MARKUP);
  expect([await page.evaluate("document.documentElement.scrollWidth"), errors]).toEqual([390, []]);
});

test("a store of the first format opens whole", async () => {
  const root = write(folder(), { ".plumbline/.gitignore": "*\n" });
  const database = openDatabase(join(root, ".plumbline", "traces.db"));
  database.exec(readFileSync(new URL("fixtures/store-1.sql", import.meta.url), "utf8")).close();
  const { call } = await inProcess.connect(root);
  expect(await call("trace_report")).toMatchObject({
    traces: 2,
    spans: 8,
    reviewed: 2,
    categories: [{ label: "invented_fact", group: "grounding", count: 1 }],
    transitions: [{ from: "assistant", to: "track_parcel", count: 1 }],
  });
  const [{ trace_id }] = (await call("trace_sample", { search: "carrier" })).traces;
  expect((await call("trace_read", { trace_id })).notes).toMatchObject([
    { text: expect.stringMatching(/^Promised delivery/) },
  ]);
});
