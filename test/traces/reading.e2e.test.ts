import { expect, test } from "vitest";
import { jsonl } from "../harness/files.ts";
import { inProcess, scenario } from "../harness/scenario.ts";
import { hex, otlp, span, TRACE, traceId } from "./spans.ts";
import { imported, withTraces } from "./store.ts";

const idsOf = ({ traces }) => traces.map(({ trace_id }) => trace_id);
const tool = (name, more) => span(3, { name, parent: 1, attributes: { "tool.name": name }, ...more });

scenario("a sample is repeatable, covers rare kinds, and leaves out what this reviewer has seen", async (harness) => {
  const rare = { 7: "refund", 21: "escalate", 40: "search" };
  const { call } = await withTraces(harness, 80, (number) => [
    tool(rare[number] ?? "lookup", { error: number % 4 === 1 && "failed" }),
  ]);
  const sample = await call("trace_sample", { size: 8, seed: 1 });
  expect(idsOf(sample)).toEqual(expect.arrayContaining([7, 21, 40].map(traceId)));
  expect(new Set(idsOf(sample)).size).toBe(8);
  expect(sample.traces.filter(({ status }) => status === "OK").length).toBeGreaterThan(3);
  expect(await call("trace_sample", { size: 8, seed: 1 })).toEqual(sample);
  expect(idsOf(await call("trace_sample", { size: 8, seed: 2 }))).not.toEqual(idsOf(sample));

  await call("trace_note", { notes: [{ trace_id: traceId(7), skip: true }] });
  expect(idsOf(await call("trace_sample", { size: 8, seed: 1 }))).not.toContain(traceId(7));
  expect(await call("trace_sample", { size: 8, seed: 1, reviewer: "second" })).toEqual(sample);
});

test("a random sample gives every trace the same chance", async () => {
  const { call } = await withTraces(inProcess, 20);
  const draws = new Map();
  for (let seed = 0; seed < 200; seed++)
    for (const id of idsOf(await call("trace_sample", { strategy: "random", size: 5, seed })))
      draws.set(id, (draws.get(id) ?? 0) + 1);
  const chiSquare = [...draws.values()].reduce((sum, count) => sum + (count - 50) ** 2 / 50, 0);
  // The 99.9th percentile for 19 degrees of freedom.
  expect([draws.size, chiSquare < 43.8]).toEqual([20, true]);
});

test("a sample can be narrowed by words and by time, or rank by age and size", async () => {
  const texts = ["My refunds are late", '{"text":"line\\ncaf\\u00e9 au lait"}', "请帮我退款谢谢", "late again"];
  const day = (at) => String(BigInt(Date.UTC(2026, 0, at + 1)) * 1_000_000n);
  const traces = texts.map((text, at) =>
    otlp([
      span(1, {
        traceId: traceId(at),
        startTimeUnixNano: day(at),
        endTimeUnixNano: day(at === 1 ? 9 : at),
        attributes: { "input.value": text },
      }),
    ]),
  );
  const { call, refusal } = await inProcess.connect((await imported(jsonl(traces))).root);
  const found = async (args) =>
    idsOf(await call("trace_sample", { strategy: "recent", ...args })).map((id) => Number(id.slice(0, 8)));
  expect(await found({ search: "late" })).toEqual([3, 0]);
  expect(await found({ search: "Refund late" })).toEqual([0]);
  expect(await found({ search: '"late refunds"' })).toEqual([]);
  expect(await found({ search: "cafe OR 退款" })).toEqual([2, 1]);
  expect(await found({ search: 'aga* (late: "' })).toEqual([3]);
  expect(await found({ since: "2026-01-02", until: "2026-01-04" })).toEqual([2, 1]);
  expect((await call("trace_sample", { strategy: "outliers", size: 1 })).traces).toMatchObject([
    { trace_id: traceId(1), why: "slowest" },
  ]);
  expect((await refusal("trace_sample", { since: "last week" })).message).toMatch(/24h/);
  expect((await refusal("trace_sample", { project: "defualt" })).hint).toMatch(/"default"/);
});

const modelCall = (number, input, output) =>
  span(number, {
    parent: 1,
    attributes: {
      "openinference.span.kind": "LLM",
      "input.value": JSON.stringify(input),
      "output.value": JSON.stringify(output),
    },
  });

test("a trace shows each message once, but keeps what was really said twice", async () => {
  const say = (role, content) => ({ role, content });
  const asking = {
    role: "assistant",
    tool_calls: [{ id: "c1", function: { name: "stock", arguments: '{"item": "lamp"}' } }],
  };
  const history = [
    say("system", "Be brief."),
    say("user", "yes"),
    asking,
    { ...say("tool", "4 left"), tool_call_id: "c1" },
    say("assistant", "Sure?"),
    say("user", "yes"),
  ];
  const spans = [
    span(1),
    modelCall(2, history.slice(0, 2), asking),
    modelCall(3, history.slice(0, 4), history[4]),
    modelCall(4, history, history[4]),
  ];
  const spanLines = await (await imported(otlp(spans))).call("trace_read", { trace_id: TRACE });
  expect(spanLines.spans.slice(1).map(({ input, output }) => [input, output])).toEqual([
    ["system: Be brief.\nuser: yes", '→ stock({"item":"lamp"})'],
    ["[3 messages shown elsewhere]\ntool stock: 4 left", "Sure?"],
    ["[5 messages shown elsewhere]\nuser: yes", "Sure?"],
  ]);
});

scenario("a long trace comes in pages, and its error shows on the first", async ({ connect }) => {
  const steps = Array.from({ length: 60 }, (_, at) =>
    span(at + 2, { parent: 1, attributes: { "output.value": `${at} ${"é".repeat(3000)}` } }),
  );
  const error = `Traceback\n${"  at somewhere\n".repeat(900)}KeyError: sku`;
  const { root } = await imported(otlp([span(1), ...steps, span(99, { parent: 1, error })]));
  const { pages, refusal } = await connect(root);
  const all = await pages("trace_read", { trace_id: TRACE.slice(0, 8) });
  expect(all[0]).toMatchObject({
    total: 62,
    next_cursor: expect.any(String),
    errors: [{ span_id: hex(99), message: expect.stringMatching(/KeyError: sku$/) }],
  });
  const spans = all.flatMap((page) => page.spans);
  expect([spans.length, all.some(({ clipped }) => clipped)]).toEqual([62, false]);
  expect(spans.at(-1).error).toMatch(/^Traceback.*KeyError: sku$/s);
  const details = (await pages("trace_read", { trace_id: TRACE, span_id: hex(99) })).flatMap((page) => page.details);
  expect(details.map(({ text }) => text).join("")).toBe(error);
  expect((await refusal("trace_read", { trace_id: TRACE, span_id: "0000000" })).code).toBe("not_found");
});
