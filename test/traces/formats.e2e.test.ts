import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { csvLine } from "../../src/base/data/csv-line.ts";
import { encodeMessage } from "../../src/traces/otlp/protobuf.ts";
import { jsonl } from "../harness/files.ts";
import { hex, otlp, span, TRACE } from "./spans.ts";
import { imported } from "./store.ts";

// Every layout below holds the same trace: an agent that was asked "hi", and its tool, which failed a second later.
const [AGENT, TOOL] = [hex(0xa1), hex(0xb2)];
const ISO = ["2023-11-14T22:13:20Z", "2023-11-14T22:13:21Z"];
const SECONDS = [1_700_000_000, 1_700_000_001];
const both = (make) => [
  make({ at: 0, id: AGENT, name: "agent", attributes: { "input.value": "hi" } }),
  make({ at: 1, id: TOOL, name: "lookup", attributes: {}, parent: AGENT, error: "timed out" }),
];
const otlpSpans = both(({ at, id, name, attributes, parent, error }) =>
  span(1, { spanId: id, name, attributes, error, parentSpanId: parent, startTimeUnixNano: `${SECONDS[at]}000000000` }),
);
const snakeCase = (value) =>
  JSON.stringify(value).replace(/"\w+":/g, (key) => key.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`));
const withIds = (convert) =>
  otlpSpans.map((each) => ({
    ...each,
    traceId: convert(TRACE),
    spanId: convert(each.spanId),
    parentSpanId: each.parentSpanId && convert(each.parentSpanId),
  }));
const messages = withIds((id) => Buffer.from(id, "hex")).map((each) =>
  Buffer.from(encodeMessage("Request", otlp([each]))),
);
const prefixed = (message) => Buffer.concat([Buffer.from([0, 0, 0, message.length]), message]);
const phoenix = both(({ at, id, name, attributes, parent = null, error }) => ({
  name,
  context: { trace_id: TRACE, span_id: id },
  span_kind: "CHAIN",
  parent_id: parent,
  start_time: ISO[at],
  status_code: error ? "ERROR" : "OK",
  status_message: error ?? "",
  attributes,
}));
const rows = phoenix.map(({ context, attributes, ...columns }) => ({
  ...columns,
  "context.span_id": context.span_id,
  "context.trace_id": TRACE,
  "attributes.input.value": attributes["input.value"] ?? null,
}));
const observations = both(({ at, id, name, attributes, parent, error }) => ({
  id,
  traceId: TRACE,
  parentObservationId: parent,
  type: "SPAN",
  name,
  startTime: ISO[at],
  input: attributes["input.value"],
  level: error ? "ERROR" : "DEFAULT",
  statusMessage: error,
}));
const runs = both(({ at, id, name, attributes, parent, error }) => ({
  id,
  trace_id: TRACE,
  parent_run_id: parent,
  run_type: "chain",
  name,
  start_time: ISO[at].replace("Z", ""),
  inputs: attributes["input.value"],
  error,
}));
const csv = (records) => [Object.keys(records[1]), ...records.map(Object.values)].map(csvLine).join("");

test.each([
  ["OTLP", "otlp-json", otlp(otlpSpans)],
  ["OTLP lines, children first", "otlp-json", jsonl(otlpSpans.toReversed().map((each) => otlp([each])))],
  ["OTLP in an array", "otlp-json", otlpSpans.map((each) => otlp([each]))],
  ["OTLP in snake_case", "otlp-json", snakeCase(otlp(otlpSpans))],
  ["OTLP in UTF-16", "otlp-json", Buffer.from(`\uFEFF${JSON.stringify(otlp(otlpSpans))}`, "utf16le")],
  ["OTLP after a blank line", "otlp-json", `\n${JSON.stringify(otlp(otlpSpans))}`],
  [
    "OTLP with enum names",
    "otlp-json",
    JSON.stringify(otlp(otlpSpans)).replace('"code":2', '"code":"STATUS_CODE_ERROR"'),
  ],
  ["OTLP with upper-case ids", "otlp-json", otlp(withIds((id) => id.toUpperCase()))],
  ["Tempo's batches", "otlp-json", { batches: [{ instrumentationLibrarySpans: [{ spans: otlpSpans }] }] }],
  ["Tempo's second API", "otlp-json", { trace: otlp(otlpSpans), metrics: {} }],
  ["gzipped OTLP", "otlp-json", gzipSync(JSON.stringify(otlp(otlpSpans)))],
  ["protobuf", "otlp-protobuf", Buffer.concat(messages)],
  ["gzipped protobuf", "otlp-protobuf", gzipSync(Buffer.concat(messages))],
  ["protobuf behind lengths", "otlp-protobuf", Buffer.concat(messages.map(prefixed))],
  ["bare OTLP spans", "spans", jsonl(otlpSpans)],
  ["Phoenix's OTLP page", "spans", snakeCase({ data: otlpSpans, nextCursor: null })],
  [
    "Python's console exporter",
    "spans",
    both(({ at, id, name, attributes, parent, error }) =>
      JSON.stringify(
        {
          name,
          context: { trace_id: `0x${TRACE}`, span_id: `0x${id}` },
          kind: "SpanKind.INTERNAL",
          parent_id: parent && `0x${parent}`,
          start_time: ISO[at],
          status: { status_code: error ? "ERROR" : "UNSET", description: error },
          attributes,
        },
        null,
        4,
      ),
    ).join("\n"),
  ],
  [
    "JavaScript's spans",
    "spans",
    both(({ at, id, name, attributes, parent, error }) => ({
      name,
      _spanContext: { traceId: TRACE, spanId: id },
      parentSpanContext: parent && { spanId: parent },
      startTime: [SECONDS[at], 0],
      status: { code: error ? 2 : 0, message: error },
      attributes,
    })),
  ],
  [
    "JavaScript's console exporter",
    "spans",
    both(({ at, id, name, attributes, parent, error }) => ({
      traceId: TRACE,
      id,
      parentId: parent,
      name,
      timestamp: SECONDS[at] * 1e6,
      duration: 1500.5,
      status: { code: error ? 2 : 0, message: error },
      attributes,
    })),
  ],
  [
    "Go's console exporter",
    "spans",
    jsonl(
      both(({ at, id, name, attributes, parent = hex(0), error }) => ({
        Name: name,
        SpanContext: { TraceID: TRACE, SpanID: id },
        Parent: { SpanID: parent },
        StartTime: ISO[at],
        Status: { Code: error ? "Error" : "Unset", Description: error },
        Attributes: Object.entries(attributes).map(([Key, Value]) => ({ Key, Value: { Type: "STRING", Value } })),
      })),
    ),
  ],
  [
    "Jaeger",
    "span-lists",
    {
      data: [
        {
          traceID: TRACE,
          spans: both(({ at, id, name, attributes, parent, error }) => ({
            traceID: TRACE,
            spanID: id,
            operationName: name,
            references: parent ? [{ spanID: parent }] : [],
            startTime: SECONDS[at] * 1e6,
            tags: Object.entries({ ...attributes, error: Boolean(error), "otel.status_description": error }).map(
              ([key, value]) => ({ key, value }),
            ),
          })),
        },
      ],
    },
  ],
  ["px's list", "px", [{ traceId: TRACE, spans: phoenix, rootSpan: phoenix[0] }]],
  ["px's single trace", "px", { traceId: TRACE, spans: phoenix, rootSpan: phoenix[0] }],
  ["MLflow", "mlflow", snakeCase({ info: {}, data: { spans: otlpSpans } })],
  ["a dataframe with capitals in its header", "spans", csv(rows).replace(/.*/, (header) => header.toUpperCase())],
  [
    "spans with their input beside the attributes",
    "spans",
    rows
      .map(({ "attributes.input.value": input, ...row }) => snakeCase({ ...row, input }).replaceAll("context.", ""))
      .join("\n"),
  ],
  ["a Phoenix page", "phoenix", { next_cursor: null, data: phoenix }],
  [
    "Phoenix spans with nested attributes",
    "phoenix",
    jsonl([{ ...phoenix[0], attributes: { input: { value: "hi" } } }, phoenix[1]]),
  ],
  [
    "a dataframe as JSONL",
    "phoenix-dataframe",
    jsonl(rows.map((row, at) => ({ ...row, start_time: SECONDS[at] * 1000 }))),
  ],
  [
    "a dataframe by columns",
    "phoenix-dataframe",
    Object.fromEntries(Object.keys(rows[0]).map((key) => [key, { 0: rows[0][key], 1: rows[1][key] }])),
  ],
  ["a dataframe as CSV", "phoenix-dataframe", csv(rows)],
  [
    "a dataframe with its index",
    "phoenix-dataframe",
    csv(rows).replace(/^.+$/gm, (line) => `${line.split(",")[6]},${line}`),
  ],
  ["Langfuse's API", "langfuse", snakeCase({ id: TRACE, observations })],
  [
    "Langfuse's download",
    "langfuse",
    {
      trace: { id: TRACE, input: '"\\"hi\\""', observations },
      observations: observations.map((each) => ({ ...each, input: null })),
    },
  ],
  ["Langfuse's batch export", "langfuse", csv(observations)],
  ["LangSmith's runs", "langsmith", jsonl(runs)],
  ["LangSmith's nested runs", "langsmith", { ...runs[0], child_runs: [runs[1]] }],
  [
    "LangSmith's operations",
    "langsmith",
    jsonl([
      ...runs.map(({ error, ...run }) => ({ operation: "post", ...run })),
      { operation: "patch", id: TOOL, error: "timed out" },
    ]),
  ],
])("reads %s", async (_layout, format, content) => {
  const { result, call } = await imported(content);
  expect(result).toMatchObject({ ok: true, format, traces: 1, spans: 2, added: 2 });
  expect((await call("trace_read", { trace_id: TRACE })).spans).toMatchObject([
    { span_id: AGENT, parent_id: null, name: "agent", start_ns: "1700000000000000000", input: "hi" },
    {
      span_id: TOOL,
      parent_id: AGENT,
      name: "lookup",
      start_ns: "1700000001000000000",
      status: "ERROR",
      error: "timed out",
    },
  ]);
});

const outline = ({ spans }) => spans.map(({ name, status }) => (status === "ERROR" ? `${name}!` : name)).join(" ");

describe("a chat log", () => {
  const call = (id, name) => ({ id, type: "function", function: { name, arguments: `{"for":"${name}"}` } });
  const openAi = [
    { role: "user", content: "hi" },
    { role: "assistant", content: null, tool_calls: [call("1", "stock"), call("2", "price")] },
    { role: "tool", tool_call_id: "2", content: "Error: no price" },
    { role: "tool", tool_call_id: "1", content: "4" },
    { role: "assistant", content: "Four." },
    { role: "user", content: "And the price?" },
  ];
  const anthropic = [
    openAi[0],
    {
      role: "assistant",
      content: ["stock", "price"].map((name) => ({ type: "tool_use", id: name, name, input: { for: name } })),
    },
    {
      role: "user",
      content: [
        { type: "tool_result", tool_use_id: "price", content: "no price", is_error: true },
        { type: "tool_result", tool_use_id: "stock", content: "4" },
      ],
    },
    ...openAi.slice(-2),
  ];

  test.each([
    ["under messages", [{ messages: openAi }]],
    ["under traj", { task_id: 1, traj: openAi }],
    ["as one list", openAi],
    ["as a list of lists", [openAi]],
    ["with content blocks", jsonl([{ messages: anthropic }])],
  ])("%s", async (_layout, content) => {
    const [trace] = await (await imported(content)).readAll();
    expect(outline(trace)).toBe("conversation assistant price! stock assistant");
    expect(trace.spans[3]).toMatchObject({ input: '{"for":"stock"}', output: "4" });
    expect(trace.spans[0].output).toBe("assistant: Four.\nuser: And the price?");
  });

  test("keeps equal records apart, and still adds nothing the second time", async () => {
    const { result, call } = await imported(jsonl([{ messages: openAi }, { messages: openAi }]));
    expect([result.traces, (await call("trace_import", { path: "traces" })).added]).toEqual([2, 0]);
  });

  test("takes the answer and the usage of a logged response", async () => {
    const response = {
      choices: [{ message: { role: "assistant", content: "Hello" } }],
      usage: { prompt_tokens: 7, completion_tokens: 2 },
    };
    const { call } = await imported([{ request: { messages: [openAi[0]] }, response }]);
    expect((await call("trace_sample")).traces).toMatchObject([{ input: "hi", output: "Hello" }]);
    expect((await call("trace_report")).tokens).toEqual({ input: 7, output: 2 });
  });
});

test("a Claude Code transcript has a trace per prompt, and a subagent's lines stay apart", async () => {
  const line = (type, content, more) => ({ type, message: { role: type, content }, ...more });
  const lines = [
    { type: "file-history-snapshot", snapshot: {} },
    line("user", "Caveat", { isMeta: true }),
    line("user", "Fix the test"),
    line("assistant", [{ type: "tool_use", id: "t1", name: "Task", input: {} }]),
    line("user", "Find the test", { isSidechain: true }),
    line("assistant", [{ type: "text", text: "Found" }], { isSidechain: true }),
    line("user", [{ type: "tool_result", tool_use_id: "t1", content: "gave up", is_error: true }]),
    line("user", "Summary", { isCompactSummary: true }),
    line("assistant", [{ type: "text", text: "I could not" }]),
    line("user", [{ type: "text", text: "Try again" }]),
  ].map((each, at) => ({ ...each, uuid: `u${at}`, sessionId: "s", timestamp: `2026-01-01T00:00:0${at}Z` }));
  const { result, readAll } = await imported(jsonl(lines));
  expect(result).toMatchObject({ ok: true, format: "claude-code" });
  expect((await readAll()).map(outline)).toEqual(["prompt assistant Task! assistant", "subagent assistant", "prompt"]);
});

test("a pixie trace is one run", async () => {
  const { call, readAll } = await imported(
    jsonl([
      { type: "kwargs", value: { message: "When do you open?" } },
      { type: "wrap", name: "hours", purpose: "input", data: { opens: 9 } },
      { type: "llm_span_trace", request_model: "small-1", input_tokens: 5, output_tokens: 1, error_type: "Timeout" },
      { type: "wrap", name: "reply", purpose: "output", data: "At ten" },
    ]),
  );
  expect((await readAll()).map(outline)).toEqual(["run hours small-1! reply"]);
  expect((await call("trace_sample")).traces).toMatchObject([{ input: "When do you open?", output: "At ten" }]);
});

describe("notes and labels come along", () => {
  const note = { name: "note", annotator_kind: "HUMAN", result: { explanation: "Gave up after one timeout" } };
  const label = { name: "failure_category", annotator_kind: "LLM", identifier: "run-1", result: { label: "no_retry" } };
  const asAttributes = {
    "trace.annotations.0.annotation.name": "note",
    "trace.annotations.0.annotation.explanation": note.result.explanation,
    ...Object.fromEntries(
      Object.entries({ ...label, ...label.result, result: undefined }).map(([key, value]) => [
        `annotations.0.annotation.${key}`,
        value,
      ]),
    ),
  };

  test.each([
    ["from px", [{ traceId: TRACE, notes: [note], spans: [phoenix[0], { ...phoenix[1], annotations: [label] }] }]],
    ["from a download", jsonl([phoenix[0], { ...phoenix[1], attributes: asAttributes }])],
    [
      "from annotation pages",
      jsonl([{ data: phoenix }, { data: [{ ...note, trace_id: TRACE }] }, { data: [{ ...label, span_id: TOOL }] }]),
    ],
  ])("%s", async (_source, content) => {
    const { call, result } = await imported(content);
    expect(result).toMatchObject({ ok: true, notes: 1, labels: 1 });
    expect(await call("trace_import", { path: "traces" })).toMatchObject({ notes: 0, labels: 0 });
    expect(await call("trace_read", { trace_id: TRACE })).toMatchObject({
      notes: [{ text: "Gave up after one timeout", annotator_kind: "HUMAN" }],
      labels: [{ span_id: TOOL, label: "no_retry", reviewer: "run-1", annotator_kind: "LLM" }],
    });
  });

  test("from Langfuse's scores", async () => {
    const scores = [{ name: "helpful", value: 0.25, source: "EVAL", dataType: "NUMERIC" }];
    const { call } = await imported({ id: TRACE, observations, scores });
    expect(await call("trace_report")).toMatchObject({
      reviewed: 0,
      other_labels: [{ name: "helpful", mean_score: 0.25 }],
    });
  });
});
