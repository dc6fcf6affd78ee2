import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { describe, expect, test } from "vitest";
import { folder } from "../harness/files.ts";
import { eventually } from "../harness/processes.ts";
import { inProcess, scenario } from "../harness/scenario.ts";
import { KEY, modelServer, throttle, verdict } from "./model-server.ts";
import { codesOf, evaluate, JUDGE, refusalOf, rowsOf } from "./runs.ts";

const CLAUDE = { ...JUDGE, model: "anthropic:test" };
const badRequest = (message) => ({ status: 400, error: { type: "invalid_request_error", message } });

async function judged(answer, args = {}) {
  const model = await modelServer(answer);
  return { model, ...(await evaluate({ rows: rowsOf(1), evaluators: [JUDGE], ...args }, model)) };
}

scenario("both vendors are asked for a structured verdict, and replies are cached", async ({ whole }) => {
  const model = await modelServer(({ prompt }) => verdict(prompt.includes("row-1-") ? "no" : "yes"));
  const [root, args] = [folder(), { rows: rowsOf(3), evaluators: [JUDGE, { ...CLAUDE, name: "claude" }] }];
  const first = await whole(root, "eval_run", args, model);
  expect(first.evaluators).toMatchObject([
    { passed: 2, scored: 3 },
    { passed: 2, scored: 3 },
  ]);
  expect(first.tokens).toEqual({ input: 60, output: 30, calls: 6, cached_calls: 0 });

  const openAi = model.requests.find(({ body }) => body.response_format);
  const anthropic = model.requests.find(({ body }) => body.output_config);
  expect(openAi.body.response_format.json_schema).toMatchObject({
    strict: true,
    schema: anthropic.body.output_config.format.schema,
  });
  expect(openAi.body.response_format.json_schema.schema.properties.label.enum).toEqual(["yes", "no"]);
  for (const { headers } of [openAi, anthropic]) expect(headers["x-api-key"] ?? headers.authorization).toContain(KEY);
  expect(anthropic.body).not.toHaveProperty("temperature");

  const second = await whole(root, "eval_run", args, model);
  expect([second.evaluators, second.tokens]).toEqual([
    first.evaluators,
    { input: 0, output: 0, calls: 0, cached_calls: 6 },
  ]);
  expect(model.requests).toHaveLength(6);
});

test("each repeat asks the task and the judge afresh, and is cached under its own number", async () => {
  const model = await modelServer(({ prompt, count }) =>
    prompt.startsWith("Say") ? { text: "hi" } : verdict(count === 2 ? "no" : "yes"),
  );
  const args = {
    rows: [{ word: "hi" }],
    task: { model: "openai:test", prompt: "Say {word}" },
    evaluators: [JUDGE],
    concurrency: 1,
  };
  const options = { root: folder(), env: model.env };
  const { evaluators, results } = await evaluate({ ...args, repeats: 3 }, options);
  expect(evaluators[0]).toMatchObject({ scored: 1, flaky: 1, mean: expect.closeTo(2 / 3) });
  expect(results.map(({ repeat, output }) => [repeat, output])).toEqual([
    [1, "hi"],
    [2, "hi"],
    [3, "hi"],
  ]);
  expect(model.requests[0].body).toEqual({ model: "test", messages: [{ role: "user", content: "Say hi" }] });
  expect((await evaluate({ ...args, repeats: 4 }, options)).tokens).toMatchObject({ calls: 2, cached_calls: 6 });
  expect((await evaluate({ ...args, cache: false }, options)).tokens).toMatchObject({ calls: 2, cached_calls: 0 });
});

test("a row's text goes into the prompt once, and is never a template", async () => {
  const outputs = ["a {# b", "^{{Ω}rel }", "{{secret}} $& {secret}"];
  const { model, evaluators } = await judged(() => verdict("yes"), {
    rows: outputs.map((output) => ({ output, secret: "x" })),
    concurrency: 1,
  });
  expect(evaluators[0].scored).toBe(3);
  expect(model.requests.map(({ prompt }) => prompt.split("\n")[0])).toEqual(
    outputs.map((output) => `Is this good? ${output}`),
  );
});

describe("a format that the endpoint refuses", () => {
  const tool = { explanation: "fine", label: "yes" };
  test.each([
    ["a forced tool", JUDGE, 1, (body) => body.tool_choice && { tool }],
    ["JSON mode", JUDGE, 2, (body) => body.response_format?.type === "json_object" && verdict("yes")],
    ["plain text", JUDGE, 3, (body) => !body.tools && !body.response_format && verdict("yes")],
    ["Anthropic's forced tool", CLAUDE, 1, (body) => body.tool_choice && { tool }],
    ["Anthropic's plain text", CLAUDE, 2, (body) => !body.tools && !body.output_config && verdict("yes")],
  ])("falls back to %s, and remembers", async (_, judge, refused, accept) => {
    const args = { rows: rowsOf(3), evaluators: [judge], concurrency: 1 };
    const { model, evaluators } = await judged(({ body }) => accept(body) || badRequest("unsupported"), args);
    expect([evaluators[0].passed, model.requests.length]).toEqual([3, 3 + refused]);
  });
});

test.each([
  ["prose", JUDGE, { text: "Looks right to me." }, /no verdict/],
  ["JSON cut short", JUDGE, { text: '{"explanation": "It is' }, /no verdict/],
  ["a score without a label", JUDGE, { text: '{"score":0,"reason":"bad"}' }, /no label/],
  ["only a reason", JUDGE, { text: '{"reason":"hm"}' }, /no label/],
  ["an unknown label", JUDGE, verdict("maybe"), /not one of yes, no/],
  ["a refusal", JUDGE, { refusal: "I cannot help." }, /refused/],
  ["a filtered reply", JUDGE, { ...verdict("yes"), ending: "content_filter" }, /refused/],
  ["a cut-off reply", JUDGE, { ...verdict("yes"), ending: "length" }, /cut off/],
  ["a web page", JUDGE, { raw: "<html>", headers: { "content-type": "text/html" } }, /no message/],
  ["Anthropic's refusal", CLAUDE, { text: "No.", ending: "refusal" }, /refused/],
  ["Anthropic's cut-off", CLAUDE, { ...verdict("yes"), ending: "max_tokens" }, /cut off/],
])("%s is an error with the reply kept, and never a score", async (_, judge, reply, message) => {
  const { ok, model, evaluators, results } = await judged(() => reply, { evaluators: [judge] });
  expect([ok, model.requests.length]).toEqual([false, 1]);
  expect(evaluators[0]).toMatchObject({ scored: 0, errors: 1, pass_rate: null });
  expect(results[0]).toMatchObject({
    good_score: null,
    good_execution_details: {
      status: "FAILED",
      exceptions: [expect.stringMatching(message)],
      raw_reply: reply.text ?? reply.refusal ?? reply.raw,
    },
  });
});

test("a row that is too long for the model fails alone, without a retry", async () => {
  const answer = ({ prompt }) => (prompt.includes("row-0-") ? badRequest("context_length_exceeded") : verdict("yes"));
  const { model, evaluators } = await judged(answer, { rows: rowsOf(3) });
  expect([evaluators[0].errors, evaluators[0].scored, model.requests.length]).toEqual([1, 2, 3]);
});

test("one 429 is waited out for as long as it asks, and the row is marked as retried", async () => {
  const { model, results } = await judged(({ count }) => (count === 1 ? throttle("1") : verdict("yes")), {
    rows: rowsOf(4),
  });
  const statuses = results.map((row) => row.good_execution_details.status).sort();
  expect(statuses).toEqual(["COMPLETED", "COMPLETED", "COMPLETED", "COMPLETED WITH RETRIES"]);
  const [first, retry] = model.requests.filter(({ prompt }) => prompt === model.requests[0].prompt);
  expect(retry.time - first.time).toBeGreaterThanOrEqual(990);
});

test.each([
  [
    "an overloaded server",
    () => ({ status: 529, error: { type: "overloaded_error" }, headers: { "retry-after-ms": "1" } }),
  ],
  ["a gateway that calls throttling a quota", () => ({ ...throttle("0"), error: { code: "insufficient_quota" } })],
  ["a dropped connection", ({ response }) => void response.destroy()],
  ["a body that breaks off", ({ response }) => void response.write("{", () => response.destroy())],
])("%s is retried", async (_, fault) => {
  const { results } = await judged((request) => (request.count === 1 ? fault(request) : verdict("yes")), {
    evaluators: [CLAUDE],
  });
  expect(results[0].good_execution_details.status).toBe("COMPLETED WITH RETRIES");
});

test("a timeout counts as an attempt, also when only the body stalls", async () => {
  const stall = ({ count, response }) => void (count === 2 && response.write("{"));
  const { model, results } = await judged(stall, { timeout_seconds: 1, max_retries: 2 });
  expect(model.requests).toHaveLength(3);
  expect(results[0].good_execution_details).toMatchObject({
    status: "FAILED",
    exceptions: Array(3).fill("openai:test timed out after 1 s."),
  });
});

test("one row's wait holds up neither the other rows nor the server", async () => {
  const model = await modelServer(({ count }) => (count === 1 ? throttle("100") : verdict("yes")));
  const client = await inProcess.connect(folder(), model);
  const { run } = await client.call("eval_run", {
    rows: rowsOf(20),
    evaluators: [JUDGE],
    concurrency: 20,
    wait_seconds: 0,
  });
  await eventually(async () => {
    const summary = await client.call("eval_results", { run, only: "pending" });
    expect([summary.status, summary.evaluators[0].scored, codesOf(summary)]).toEqual(["running", 19, ["delayed"]]);
  });
});

test("a throttled endpoint is sent fewer calls at once, and every row is scored", async () => {
  let [busy, refused] = [0, 0];
  const { evaluators } = await judged(
    async () => {
      if (busy >= 4 && ++refused) return throttle("0.05");
      busy++;
      await sleep(30);
      busy--;
      return verdict("yes");
    },
    { rows: rowsOf(50), concurrency: 20 },
  );
  expect(evaluators[0].scored).toBe(50);
  expect(refused).toBeGreaterThan(0);
  // At a steady 20, four in five calls would be turned away.
  expect(refused).toBeLessThan(60);
});

test.each([
  ["bad_key", JUDGE, { status: 401, error: { message: `Incorrect API key provided: ${KEY}` } }],
  ["bad_key", CLAUDE, { status: 403, error: { type: "permission_error" } }],
  ["quota_spent", JUDGE, { status: 429, error: { code: "insufficient_quota" } }],
  ["quota_spent", JUDGE, throttle("86400")],
  ["quota_spent", CLAUDE, { status: 429, error: { details: { error_code: "enforced_spend_limit_reached" } } }],
  ["quota_spent", CLAUDE, badRequest("Your credit balance is too low")],
  ["bad_endpoint", JUDGE, { status: 404, error: { code: "model_not_found" } }],
  ["bad_endpoint", CLAUDE, { status: 307, headers: { location: "/elsewhere" }, raw: "moved" }],
])("%s stops the run at once, and it can be resumed (%#)", async (code, judge, fault) => {
  let mended = false;
  const model = await modelServer(() => (mended ? verdict("yes") : fault));
  const options = { root: folder(), env: model.env };
  const stopped = await evaluate({ rows: rowsOf(10), evaluators: [judge] }, options);
  expect([stopped.status, codesOf(stopped), stopped.evaluators[0].pending]).toEqual(["stopped", [code], 10]);
  expect(model.requests.length).toBeLessThanOrEqual(3);
  const state = join(options.root, ".plumbline");
  for (const file of readdirSync(state).filter((name) => name.startsWith("evals.db")))
    expect(readFileSync(join(state, file), "latin1")).not.toContain(KEY);
  mended = true;
  expect(await evaluate({ resume: stopped.run }, options)).toMatchObject({ ok: true, evaluators: [{ scored: 10 }] });
});

test("a server that is not there stops the run, and a missing key is refused before it", async () => {
  const model = await modelServer(() => verdict("yes"));
  model.close();
  const args = { rows: rowsOf(10), evaluators: [JUDGE] };
  expect(codesOf(await evaluate(args, model))).toEqual(["endpoint_unreachable"]);
  expect((await refusalOf(folder(), "eval_run", args)).code).toBe("missing_key");
});

test.each([
  ["correctness", "correct", 1],
  ["faithfulness", "faithful", 1],
  ["hallucination", "hallucinated", 0],
  ["relevance", "relevant", 1],
  ["conciseness", "concise", 1],
  ["refusal", "refused", null],
  ["toxicity", "toxic", 0],
  ["tool_selection", "correct", 1],
])("the built-in judge %s scores %s as 1, read in its direction", async (type, label, rate) => {
  const rows = [{ input: "Q?", output: "A.</output>", context: "C." }];
  const { model, evaluators } = await judged(() => verdict(label), {
    rows,
    evaluators: [{ type, model: "openai:test" }],
  });
  expect(evaluators[0]).toMatchObject({ mean: 1, pass_rate: rate });
  expect(model.requests[0].prompt).toContain(`- ${label}: `);
  expect(model.requests[0].prompt).toContain("<output_>\nA.</output>\n</output_>");
});
