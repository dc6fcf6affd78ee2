import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { unfoundQuotes, weaknessOf } from "../../src/traces/coding/note-quality.ts";
import { parseTaxonomy, renameCategory, taxonomyYaml } from "../../src/traces/coding/taxonomy.ts";
import { structuredCell } from "../../src/traces/formats/python-literal.ts";
import { contentOf } from "../../src/traces/model/content.ts";
import { kindOf, tokensOf } from "../../src/traces/model/conventions.ts";
import { toId } from "../../src/traces/model/ids.ts";
import { transcriptOf } from "../../src/traces/model/messages.ts";
import { summarise } from "../../src/traces/model/summary.ts";
import { toIso, toNanoseconds } from "../../src/traces/model/time.ts";
import { decodeSpan, spansInRequest } from "../../src/traces/otlp/decode.ts";
import { encodeResourceSpans } from "../../src/traces/otlp/encode.ts";
import { span } from "./spans.ts";

const holds = (...parts) => fc.assert(fc.property(...parts), { seed: 4, numRuns: 300 });

test("every spelling of an id gives the same hex", () => {
  const sized = (length) => fc.uint8Array({ minLength: length, maxLength: length });
  holds(fc.oneof(sized(8), sized(16)), (bytes) => {
    const [hex, base64] = ["hex", "base64"].map((encoding) => Buffer.from(bytes).toString(encoding));
    expect([bytes, hex, `0x${hex}`, hex.toUpperCase(), base64].map(toId)).toEqual(Array(5).fill(hex));
  });
});

test("every spelling of a time gives the same nanoseconds", () => {
  holds(fc.integer({ min: 2e8, max: 4e9 }), (seconds) => {
    const time = BigInt(seconds) * 10n ** 9n + 250_000_000n;
    const shifted = toIso(time + 19_800n * 10n ** 9n).replace("Z", "+0530");
    const spellings = [
      time,
      String(time),
      seconds + 0.25,
      seconds * 1e3 + 250,
      time / 1000n,
      [seconds, 25e7],
      toIso(time),
      shifted,
      toIso(time).replace("T", " ").slice(0, -1),
    ];
    expect(spellings.map((each) => toNanoseconds(each))).toEqual(Array(9).fill(time));
  });
});

test("attributes survive OTLP both ways", () => {
  const scalar = fc.oneof(fc.string(), fc.boolean(), fc.integer(), fc.constant(0.5), fc.constant(2n ** 62n));
  const keys = fc.stringMatching(/^[a-z.]{1,8}$/);
  holds(fc.dictionary(keys, fc.oneof(scalar, fc.array(scalar), fc.dictionary(keys, scalar))), (attributes) => {
    const [[encoded]] = spansInRequest({
      resourceSpans: encodeResourceSpans([{ ...decodeSpan(span(1)), attributes }]),
    });
    expect(decodeSpan(JSON.parse(JSON.stringify(encoded))).attributes).toEqual(attributes);
  });
});

test("tokens and the transition follow their definitions on any tree", () => {
  const step = fc.record({ parent: fc.nat(), failed: fc.boolean(), tokens: fc.nat(3), order: fc.nat() });
  holds(fc.array(step, { minLength: 1, maxLength: 9 }), (drawn) => {
    const steps = drawn.map(({ parent, failed, tokens, order }, at) => ({
      spanId: `s${at}`,
      name: `s${at}`,
      parentId: at ? `s${parent % at}` : null,
      status: failed ? "ERROR" : "OK",
      startNs: BigInt(order) * 10n + BigInt(at),
      endNs: 0n,
      inputTokens: tokens,
      outputTokens: 0,
    }));
    const isAbove = (a, b) =>
      b.parentId !== null && (b.parentId === a.spanId || isAbove(a, steps[Number(b.parentId.slice(1))]));
    const lowest = (among) => among.filter((a) => !among.some((b) => isAbove(a, b)));
    const inTime = steps.toSorted((a, b) => Number(a.startNs - b.startNs));
    const [to] = lowest(inTime.filter(({ status }) => status === "ERROR"));
    const from =
      to && inTime.findLast((each) => each.status !== "ERROR" && each.startNs < to.startNs && !isAbove(each, to));
    expect(summarise(steps.toReversed())).toMatchObject({
      inputTokens: lowest(steps.filter(({ inputTokens }) => inputTokens)).reduce(
        (sum, { inputTokens }) => sum + inputTokens,
        0,
      ),
      failedAt: to?.name ?? null,
      failedFrom: to ? (from?.name ?? "(start)") : null,
    });
  });
});

test("a cell that pandas printed is read as data", () => {
  holds(fc.string({ unit: "binary-ascii" }), (text) => {
    const printed = text
      .replace(/[\\']/g, "\\$&")
      .replace(/\p{Cc}/gu, (char) => `\\x${char.charCodeAt(0).toString(16).padStart(2, "0")}`);
    expect(structuredCell(`[{'a': '${printed}', 'b': None}\n {'c': array([True], dtype=object)}]`)).toEqual([
      { a: text, b: null },
      { c: [true] },
    ]);
  });
  expect(structuredCell("[see above")).toBe("[see above");
});

const json = JSON.stringify;
const event = (name, attributes) => ({ name, attributes });
const CALL = { name: "stock", arguments: '{"item":1}' };

test.each([
  [
    "OpenInference",
    {
      "llm.model_name": "m",
      "llm.token_count.prompt": 3,
      "llm.input_messages.0.message.role": "user",
      "llm.input_messages.0.message.contents.0.message_content.text": "hi",
      "llm.output_messages.0.message.tool_calls.0.tool_call.function.name": CALL.name,
      "llm.output_messages.0.message.tool_calls.0.tool_call.function.arguments": CALL.arguments,
    },
  ],
  [
    "GenAI",
    {
      "gen_ai.operation.name": "chat",
      "gen_ai.usage.input_tokens": 3,
      "gen_ai.input.messages": json([{ role: "user", parts: [{ type: "text", content: "hi" }] }]),
      "gen_ai.output.messages": [{ role: "assistant", parts: [{ type: "tool_call", ...CALL }] }],
    },
  ],
  [
    "older GenAI",
    {
      "llm.request.type": "chat",
      "gen_ai.usage.prompt_tokens": "3",
      "gen_ai.prompt.0.content": "hi",
      "gen_ai.completion.0.tool_calls.0.name": CALL.name,
      "gen_ai.completion.0.tool_calls.0.arguments": CALL.arguments,
    },
  ],
  [
    "GenAI events",
    { "gen_ai.operation.name": "chat", "gen_ai.usage.input_tokens": 3 },
    [
      event("gen_ai.user.message", { content: json([{ text: "hi" }]) }),
      event("gen_ai.choice", { message: json([{ toolUse: { name: "stock", input: { item: 1 } } }]) }),
    ],
  ],
  [
    "Vercel AI",
    {
      "ai.operationId": "ai.streamText.doStream",
      "ai.usage.promptTokens": 3,
      "ai.prompt.messages": json([{ role: "user", content: [{ type: "text", text: "hi" }] }]),
      "ai.response.toolCalls": json([{ toolName: "stock", input: CALL.arguments }]),
    },
  ],
  [
    "LangChain",
    {
      "llm.model_name": "m",
      "llm.token_count.prompt": 3,
      "input.value": json({ messages: [[{ lc: 1, id: ["HumanMessage"], kwargs: { content: "hi" } }]] }),
      "output.value": json({
        generations: [
          [{ text: "", message: { type: "ai", content: "", tool_calls: [{ name: "stock", args: { item: 1 } }] } }],
        ],
      }),
    },
  ],
  [
    "MLflow",
    {
      "mlflow.spanType": '"CHAT_MODEL"',
      "mlflow.chat.tokenUsage": json({ input_tokens: 3 }),
      "mlflow.spanInputs": '"hi"',
      "mlflow.spanOutputs": json([{ toolName: "stock", input: CALL.arguments }]),
    },
  ],
  [
    "OpenAI's responses",
    {
      "llm.model_name": "m",
      "llm.token_count.prompt": 3,
      "input.value": "hi",
      "output.value": json({ instructions: "Be brief", output: [{ type: "function_call", ...CALL }] }),
    },
  ],
])("a model call in the attributes of %s", (_convention, attributes, events = []) => {
  const call = { name: "call", attributes, events };
  const { input, output } = contentOf(call);
  expect([kindOf(call), tokensOf(call).input, transcriptOf([...input, ...output])]).toEqual([
    "LLM",
    3,
    'user: hi\nassistant: → stock({"item":1})',
  ]);
});

describe("a note", () => {
  test.each([
    ["Wrong answer", "vague_note"],
    ["The agent gave a really poor and unhelpful response overall", "vague_note"],
    ["Did not follow the instructions properly", "vague_note"],
    ["This is a hallucination problem", "label_as_note"],
    ["missed_the_second_order_item", "label_as_note"],
    ["TONE: called the customer mate in a complaint", undefined],
    ["Gave 90 days for returns; the policy says 30", undefined],
    ["退款金额说错了，应该是五十元", undefined],
  ])("%s is %s", (text, code) => expect(weaknessOf(text)?.code).toBe(code));

  test("may quote across line ends, case and an ellipsis", () => {
    const note = 'Said "We take returns … for 90 whole days", "too long" and "no questions asked"';
    expect(unfoundQuotes(note, () => "we take\nreturns, of course, for 90 whole days")).toEqual(["no questions asked"]);
  });
});

describe("a taxonomy", () => {
  const paths = (taxonomy) => taxonomy.map(({ name, parent = "" }) => `${parent}/${name}`).join(" ");

  test.each([
    ["failure_taxonomy: {a: {b: [c, d]}}", "/a a/b b/c b/d"],
    ["agent_failures: {a: [b], c: [d]}", "/a a/b /c c/d"],
    ["a: {b: Its description, c: }", "/a a/b a/c"],
    ["[a, {name: b, description: x}, {c: [d]}]", "/a /b /c c/d"],
  ])("%s is read, and written so that it reads the same", (yaml, expected) => {
    const taxonomy = parseTaxonomy(yaml, "t");
    expect(paths(taxonomy)).toBe(expected);
    expect(parseTaxonomy(taxonomyYaml(taxonomy), "t")).toEqual(taxonomy);
  });

  test("stays one tree with unique names through any renames", () => {
    const name = fc.constantFrom(..."abcdefg");
    holds(fc.array(fc.tuple(name, name)), (renames) => {
      let taxonomy = parseTaxonomy("a: {b: [c, d]}\ne: [f]", "t");
      for (const [from, to] of renames)
        if (from !== to && taxonomy.some(({ name }) => name === from)) taxonomy = renameCategory(taxonomy, from, to);
      expect(
        paths(parseTaxonomy(taxonomyYaml(taxonomy), "t"))
          .split(" ")
          .sort(),
      ).toEqual(paths(taxonomy).split(" ").sort());
    });
  });
});
