import { once } from "node:events";
import { OTLPTraceExporter as JsonExporter } from "@opentelemetry/exporter-trace-otlp-http";
import { OTLPTraceExporter as ProtobufExporter } from "@opentelemetry/exporter-trace-otlp-proto";
import { expect, test, vi } from "vitest";
import { encodeMessage } from "../../src/traces/otlp/protobuf.ts";
import { folder, jsonl, query, write } from "../harness/files.ts";
import { built, inProcess, scenario } from "../harness/scenario.ts";
import { agentTraces, otlp, sendThroughSdk, span, traceId } from "./spans.ts";
import { imported } from "./store.ts";

const storedSpans = (root) => query(root, "traces", "SELECT count(*) AS count FROM spans")[0].count;

scenario("a folder or a glob is imported, with a trace that is spread over its files", async ({ connect }) => {
  const files = {
    "logs/a.json": otlp([span(2, { parent: 1, error: "no" })]),
    "logs/old/b.json": otlp([span(1)]),
    "logs/notes.txt": "x",
  };
  const root = folder(files);
  const { call } = await connect(root);
  expect(await call("trace_import", { path: "logs/*.json" })).toMatchObject({ traces: 1, added: 1 });
  expect(await call("trace_import", { path: "logs" })).toMatchObject({ ok: true, traces: 1, spans: 2, added: 1 });
  expect(await call("trace_report")).toMatchObject({
    traces: 1,
    spans: storedSpans(root),
    transitions: [{ from: "(start)", to: "span-2" }],
  });
});

scenario("what cannot be read is refused with its cause, and nothing is stored", async ({ connect }) => {
  const files = {
    "a.json": [{ colour: "red", size: 3 }],
    "b.csv": "city,people\nOslo,7\n",
    "c.txt": "hello",
    "d.json": "",
    "e.json": '{"a": [1,,]}',
  };
  const root = folder(files);
  const { refusal } = await connect(root);
  const refused = (args) => refusal("trace_import", args);
  expect(await refused({ path: "a.json" })).toMatchObject({
    code: "unknown_format",
    message: expect.stringMatching(/keys colour, size/),
    hint: expect.stringMatching(/Langfuse/),
  });
  expect((await refused({ path: "b.csv" })).message).toMatch(/keys city, people/);
  expect((await refused({ path: "c.txt" })).message).toMatch(/starts with "hello"/);
  expect((await refused({ path: "d.json" })).code).toBe("empty_file");
  expect((await refused({ path: "e.json" })).message).toMatch(/^e\.json:1:\d+: invalid JSON/);
  expect((await refused({ path: "*.parquet" })).code).toBe("not_found");
  expect((await refused({ path: `${folder(files)}/*.json` })).code).toBe("outside_root");
  expect((await refused({})).code).toBe("invalid_argument");
  expect((await refused({ phoenix_project: "shop" })).message).toBe("PHOENIX_HOST is not set.");
  expect(storedSpans(root)).toBe(0);
});

test("bad lines and bad spans are named, and their neighbours are kept", async () => {
  const lines = [
    otlp([span(1)]),
    otlp([span(2, { spanId: "" }), span(3), span(4, { startTimeUnixNano: "noon" })]),
    { colour: "red" },
  ];
  const { result, root } = await imported(`${jsonl(lines)}{"resourceSpans":[{"sc`);
  expect(result).toMatchObject({ ok: false, added: 2, rejected_total: 4 });
  expect(result.rejected.map(({ line, reason }) => `${line} ${reason}`)).toEqual([
    '2 expected a span id, got ""',
    '2 expected a time in ISO 8601 or as a count since 1970, got "noon"',
    "3 expected otlp-json, got a record with the keys colour",
    expect.stringMatching(/^4 traces:4.*invalid JSON/),
  ]);
  expect(storedSpans(root)).toBe(2);
});

test("a cut-off document or protobuf file keeps the spans before the cut", async () => {
  const message = (number) =>
    encodeMessage("Request", otlp([span(number, { traceId: Buffer.alloc(16, 1), spanId: Buffer.alloc(8, number) })]));
  for (const content of [
    JSON.stringify(otlp([span(1), span(2)]), null, 1).slice(0, -90),
    Buffer.concat([message(1), message(2)]).subarray(0, -9),
  ])
    expect((await imported(content)).result).toMatchObject({ ok: false, added: 1 });
});

test("a transcript that has grown updates the spans that were unfinished", async () => {
  const lines = [
    ["user", "Run it"],
    ["assistant", [{ type: "tool_use", id: "t", name: "Bash", input: {} }]],
    ["user", [{ type: "tool_result", tool_use_id: "t", content: "not found", is_error: true }]],
  ].map(([type, content], at) => ({
    type,
    uuid: `u${at}`,
    timestamp: `2026-01-01T00:00:0${at}Z`,
    message: { content },
  }));
  const { root, call } = await imported(jsonl(lines.slice(0, 2)));
  expect((await call("trace_sample", { search: "found" })).matching).toBe(0);
  write(root, { traces: jsonl(lines) });
  expect(await call("trace_import", { path: "traces" })).toMatchObject({ added: 0, updated: 2 });
  expect((await call("trace_sample", { search: "found" })).traces).toMatchObject([{ status: "ERROR" }]);
});

test("a killed import leaves a store that a second import completes", async () => {
  const count = 12_000;
  // Every root comes late, so that the kill also leaves summaries to mend.
  const halves = [2, 1].flatMap((number) =>
    Array.from({ length: count }, (_, at) =>
      otlp([span(number, { traceId: traceId(at), parent: number - 1, attributes: { "llm.token_count.prompt": 1 } })]),
    ),
  );
  const root = folder({ "t.jsonl": jsonl(halves) });
  await inProcess.whole(root, "trace_report");
  const { child, exited } = built.start(root, ["trace", "import", "t.jsonl"]);
  await vi.waitUntil(() => storedSpans(root) > 0, { interval: 2, timeout: 60_000 });
  child.kill("SIGKILL");
  await exited;
  const kept = storedSpans(root);
  expect((await built.whole(root, "trace_import", { path: "t.jsonl" })).added).toBe(2 * count - kept);
  expect(await inProcess.whole(root, "trace_report")).toMatchObject({
    traces: count,
    spans: 2 * count,
    tokens: { input: count },
  });
  expect(query(root, "traces", "PRAGMA integrity_check")).toEqual([{ integrity_check: "ok" }]);
});

scenario(
  "collect stores what the OpenTelemetry exporters send, beside a running server",
  async ({ start, connect, cli }) => {
    const root = folder({ "t.jsonl": jsonl(agentTraces(1)) });
    const { call } = await connect(root);
    await call("trace_import", { path: "t.jsonl" });
    const collector = start(root, ["trace", "collect", "--port", "0"]);
    const [endpoint, port] = /http:\/\/127\.0\.0\.1:(\d+)/.exec(String(await once(collector.stdout, "data")));
    for (const Exporter of [JsonExporter, ProtobufExporter]) {
      const trace_id = await sendThroughSdk(new Exporter({ url: `${endpoint}/v1/traces` }));
      expect((await call("trace_read", { trace_id })).errors).toMatchObject([
        { name: "find_order", message: "RangeError: no such order" },
      ]);
    }
    expect(await cli(root, ["trace", "collect", "--port", port])).toMatchObject({
      code: 2,
      stderr: expect.stringMatching(/another program uses it/),
    });
    collector.interrupt();
    expect(await collector.exited).toBe(0);
    expect((await call("trace_report")).traces).toBe(3);
  },
);

test.each([
  ["a banner above JSON lines", `Exporting, please wait\n${jsonl(agentTraces(2))}`, 1, /invalid JSON/],
  [
    "a count that a spreadsheet has formatted",
    "name;context.trace_id;context.span_id;attributes.llm.token_count.prompt\na;t;1;7\nb;t;2;2.200\n",
    3,
    /plain digits/,
  ],
  [
    "a stray value in an OTLP document",
    { resourceSpans: [3, ...otlp([span(1)]).resourceSpans] },
    3,
    /expected an object/,
  ],
])("%s is rejected alone", async (_fault, content, line, reason) => {
  const { result } = await imported(content);
  expect(result.rejected).toEqual([{ file: "traces", line, reason: expect.stringMatching(reason) }]);
  expect(result.added).toBeGreaterThan(0);
});

test("an API key that a span recorded is not stored", async () => {
  const root = folder({ "t.json": otlp([span(1, { attributes: { "llm.headers": "Bearer secret-key-1" } })]) });
  await inProcess.whole(root, "trace_import", { path: "t.json" }, { env: { OPENAI_API_KEY: "secret-key-1" } });
  expect(query(root, "traces", "SELECT body FROM spans")[0].body).toContain("Bearer [OPENAI_API_KEY]");
});
