import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { packagePath } from "../../src/base/package/files.ts";
import { folder, jsonl, read, readJsonl, userFiles, write } from "../harness/files.ts";
import { inProcess, scenario } from "../harness/scenario.ts";
import { codesOf, EXACT, evaluate, refusalOf } from "./runs.ts";

const APP = `
import { readFileSync } from "node:fs";
import { wrap } from "${pathToFileURL(packagePath("dist", "library", "capture.js"))}";
const { question } = JSON.parse(readFileSync(0, "utf8"));
const hours = await wrap(async () => readFileSync("hours.txt", "utf8"), { purpose: "input", name: "hours" })();
wrap(new Map([["route", "faq"]]), { purpose: "state", name: "plan" });
const attributes = Object.entries({
  "openinference.span.kind": "LLM", "llm.model_name": "small-1",
  "llm.input_messages.0.message.role": "user", "llm.input_messages.0.message.content": question,
}).map(([key, stringValue]) => ({ key, value: { stringValue } }));
const span = { traceId: "1".repeat(32), spanId: "2".repeat(16), name: "chat", startTimeUnixNano: "1", endTimeUnixNano: "2", attributes };
const url = process.env.OTEL_EXPORTER_OTLP_TRACES_ENDPOINT;
const body = JSON.stringify({ resourceSpans: [{ scopeSpans: [{ spans: [span] }] }] });
if (url) await fetch(url, { method: "POST", headers: { "content-type": "application/json" }, body });
wrap(hours.split("\\n")[0], { purpose: "output", name: "reply" });
`;
const command = [process.execPath, "app.mjs"];

const kwargs = (question) => ({ type: "kwargs", value: { question } });
const wrapped = (purpose, name, data) => ({ type: "wrap", purpose, name, data });
const [WORLD, REPLY] = [wrapped("input", "page", "text ".repeat(100)), wrapped("output", "reply", "Yes.")];
const CALL = { type: "llm_span", request_model: "small-1" };
const traceOf = (question) => jsonl([kwargs(question), WORLD, CALL, REPLY]);

scenario("a captured run becomes an entry, and is replayed without the world", async ({ connect }) => {
  const hours = `At nine.\n${"Closed on holidays. ".repeat(20)}`;
  const root = folder({ "app.mjs": APP, "in.json": { question: "When?" }, "hours.txt": hours });
  const client = await connect(root, { flags: ["--allow-exec"] });
  const result = await client.call("eval_capture", {
    command,
    input: "in.json",
    output: "trace.jsonl",
    dataset: "set.json",
    expected: "At nine.",
  });
  expect([result.ok, codesOf(result), result.dataset]).toEqual([
    true,
    ["one_case"],
    { path: "set.json", entries: 1, added: true },
  ]);
  expect(result.entry).toMatchObject({
    input_data: { question: "When?" },
    eval_input: [{ name: "hours", value: hours }],
    eval_output: [
      { name: "plan", value: { route: "faq" }, purpose: "state" },
      { name: "reply", value: "At nine." },
    ],
  });
  expect(JSON.parse(read(root, "set.json")).entries).toEqual([result.entry]);
  expect(readJsonl(root, "trace.jsonl")).toMatchObject([
    kwargs("When?"),
    ...["hours", "plan", "reply"].map((name) => ({ type: "wrap", name })),
    { ...CALL, input_messages: [{ role: "user", content: [{ type: "text", text: "When?" }] }] },
  ]);

  write(root, { "hours.txt": "At ten." });
  const replay = await client.call("eval_run", { dataset: "set.json", task: { command }, evaluators: EXACT });
  expect(replay.evaluators[0]).toMatchObject({ scored: 1, passed: 1 });
});

scenario("a refusal or a failed app changes no file", async ({ connect }) => {
  const root = folder({
    "in.json": {},
    "list.json": [1],
    "trace.jsonl": traceOf("a"),
    "app.mjs": "throw new Error('no database')",
  });
  const before = userFiles(root);
  const args = { command, input: "in.json", output: "trace.jsonl", overwrite: true, dataset: "set.json" };
  const client = await connect(root, { answer: () => true });
  expect((await client.refusal("eval_capture", { ...args, dataset: "list.json" })).code).toBe("bad_dataset");
  expect((await client.refusal("eval_capture", { ...args, input: "list.json" })).code).toBe("invalid_argument");
  expect((await refusalOf(root, "eval_capture", { ...args, overwrite: false })).code).toBe("output_exists");
  expect(await client.call("eval_capture", args)).toMatchObject({
    ok: false,
    problems: [{ code: "app_failed", message: expect.stringContaining("no database") }],
  });
  expect(userFiles(root)).toEqual(before);
});

test.each([
  [[], true, [WORLD, { ...CALL, type: "llm_span_trace" }, REPLY]],
  [["no_output_wrap"], false, [WORLD, CALL]],
  [["no_input_wrap"], true, [CALL, REPLY]],
  [["no_model_call"], true, [WORLD, REPLY]],
  [["mock_model"], true, [WORLD, { ...CALL, request_model: "FakeListLLM" }, REPLY]],
  [["model_call_failed"], false, [WORLD, { ...CALL, error_type: "Timeout" }, REPLY]],
  [["small_world_data"], true, [wrapped("input", "page", "hi"), CALL, REPLY]],
  [["small_world_data"], false, [WORLD, CALL, REPLY], { min_input_bytes: 5000 }],
  [["repeated_wrap"], false, [WORLD, WORLD, CALL, REPLY]],
  [["bad_line"], false, [WORLD, CALL, REPLY, wrapped("result", "x", 1)]],
])("the audit finds %j", async (codes, ok, lines, more = {}) => {
  const root = folder({ "t.jsonl": jsonl([kwargs("a"), ...lines]) });
  const result = await inProcess.whole(root, "eval_capture", { trace: "t.jsonl", ...more });
  expect([codesOf(result), result.ok]).toEqual([codes, ok]);
});

test("a user's dataset keeps its bytes, gets no duplicate, and is checked against its evaluators", async () => {
  const head =
    '{\r\n\t"evaluators": ["Factuality", "mine.py:f"],\r\n\t"entries": [\r\n\t\t{"input_data": {"n": NaN, "big": 12345678901234567890}}';
  const root = folder({ "set.json": `${head}\r\n\t]\r\n}`, "t.jsonl": traceOf("a") });
  const add = () => inProcess.whole(root, "eval_capture", { trace: "t.jsonl", dataset: "set.json" });
  expect(codesOf(await add())).toEqual(["missing_field", "unknown_evaluator"]);
  const text = read(root, "set.json");
  expect(text.startsWith(`${head},\r\n\t\t{\r\n\t\t\t"description": "a",`)).toBe(true);
  expect([codesOf(await add()), read(root, "set.json")]).toEqual([expect.arrayContaining(["duplicate_entry"]), text]);
});

test.each(["set.json", "set.jsonl"])("captures side by side all reach %s", async (dataset) => {
  const names = ["a", "b", "c", "d"];
  const root = folder(Object.fromEntries(names.map((name) => [`${name}.jsonl`, traceOf(name)])));
  await Promise.all(
    names.map((name) => inProcess.whole(root, "eval_capture", { trace: `${name}.jsonl`, dataset, expected: "Yes." })),
  );
  expect((await evaluate({ dataset, evaluators: EXACT }, { root })).evaluators[0].passed).toBe(4);
});
