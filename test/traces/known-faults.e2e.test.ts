// Faults that the users of other trace tools have reported.
import { expect, test } from "vitest";
import { jsonl, query, read } from "../harness/files.ts";
import { inProcess } from "../harness/scenario.ts";
import { hex, otlp, span, TRACE } from "./spans.ts";
import { imported } from "./store.ts";

test.each([
  ["strings", (text) => text],
  ["bare numbers", (text) => text.replace(/"(17\d{17})"/g, "$1")],
])("nanoseconds as %s are not rounded", async (_form, spell) => {
  const times = ["1700000000000000002", "1700000000000000001"];
  const { call } = await imported(
    spell(JSON.stringify(otlp(times.map((startTimeUnixNano, at) => span(at + 1, { startTimeUnixNano }))))),
  );
  expect((await call("trace_read", { trace_id: TRACE })).spans.map(({ start_ns }) => start_ns)).toEqual(
    times.toReversed(),
  );
});

test("a base64 id and its hex form are one trace, and hex is never decoded as base64", async () => {
  const base64 = Buffer.from(TRACE, "hex").toString("base64");
  const { root, call } = await imported(otlp([span(1), span(2, { traceId: base64 })]));
  expect(query(root, "traces", "SELECT trace_id, spans FROM traces")).toEqual([{ trace_id: TRACE, spans: 2 }]);
  expect((await call("trace_read", { trace_id: base64 })).total).toBe(2);
});

test("a trace with a missing parent is listed once and read whole", async () => {
  const { call } = await imported(
    otlp([span(1), span(3, { parent: 2 }), span(4, { parent: 5 }), span(5, { parent: 4 })]),
  );
  expect((await call("trace_sample")).traces).toMatchObject([{ name: "span-1", spans: 4 }]);
  expect((await call("trace_read", { trace_id: TRACE })).spans).toHaveLength(4);
});

test("a second import adds nothing, and a second project gets its own copy", async () => {
  const { call, root, result } = await imported(otlp([span(1), span(2, { parent: 1 }), span(3, { parent: 1 })]));
  expect(query(root, "traces", "SELECT * FROM spans")).toHaveLength(result.added);
  expect(await call("trace_import", { path: "traces" })).toMatchObject({ spans: 3, added: 0, updated: 0 });
  expect((await call("trace_import", { path: "traces", project: "b" })).added).toBe(3);
  for (const project of ["default", "b"])
    expect(await call("trace_report", { project })).toMatchObject({ traces: 1, spans: 3 });
});

test("a 5 MB attribute is stored whole, and shown shortened", async () => {
  const huge = "page ".repeat(2 ** 20);
  const { root, call } = await imported(
    otlp([span(1, { attributes: { "input.value": huge } }), span(2, { parent: 1 })]),
  );
  const { spans, clipped } = await (await inProcess.connect(root)).call("trace_read", { trace_id: TRACE });
  expect([spans.length, clipped]).toEqual([2, undefined]);
  expect(spans[0].input).toMatch(/\[52\d+ more characters\]$/);
  const { details } = await call("trace_read", { trace_id: TRACE, span_id: hex(1) });
  expect(details.map(({ text }) => text).join("") === huge).toBe(true);
});

test("usage that a parent repeats, or a span states twice, counts once", async () => {
  const usage = (count) => ({ "gen_ai.usage.input_tokens": count, "llm.token_count.prompt": count });
  const spans = [
    span(1, { attributes: usage(30) }),
    span(2, { parent: 1 }),
    span(3, { parent: 2, attributes: usage(10) }),
    span(4, { parent: 2, attributes: usage(20) }),
  ];
  expect((await (await imported(otlp(spans))).call("trace_report")).tokens).toEqual({ input: 30, output: 0 });
});

test("a Claude Code message over two lines is one call with the last usage and all its tools", async () => {
  const part = (content, output_tokens) => ({
    type: "assistant",
    message: { id: "m1", content: [content], usage: { input_tokens: 3, output_tokens } },
  });
  const lines = [
    { type: "user", message: { content: "Go" } },
    part({ type: "text", text: "Reading" }, 1),
    part({ type: "tool_use", id: "t", name: "Read", input: {} }, 50),
  ];
  const { call, readAll } = await imported(jsonl(lines));
  expect((await readAll())[0].spans.map(({ name }) => name)).toEqual(["prompt", "assistant", "Read"]);
  expect((await call("trace_report")).tokens).toEqual({ input: 3, output: 50 });
});

test("a CSV from pandas loads, and its export loads again with the same counts", async () => {
  const first = await imported(
    [
      "name,parent_id,start_time,events,context.span_id,context.trace_id,attributes.llm.input_messages,attributes.llm.token_count.prompt",
      `agent,,2024-01-01 10:00:00+00:00,[],${hex(1)},${TRACE},"two\nlines",`,
      `llm,${hex(1)},2024-01-01 10:00:01+00:00,[],abc,${TRACE},"[{'message.role': 'user', 'message.content': ""It's late""}]",22.0`,
    ].join("\n"),
  );
  expect((await first.readAll())[0].spans).toMatchObject([
    { input: "two\nlines" },
    { span_id: "abc", input: "user: It's late" },
  ]);
  const { output } = await first.call("trace_export", { format: "jsonl" });
  for (const { call } of [first, await imported(read(first.root, output))])
    expect(await call("trace_report")).toMatchObject({ traces: 1, spans: 2, tokens: { input: 22 } });
});
