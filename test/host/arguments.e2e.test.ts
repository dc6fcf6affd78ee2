import { expect } from "vitest";
import { folder } from "../harness/files.ts";
import { scenario } from "./toy/scenario.ts";

scenario("takes numbers, booleans, lists and objects as strings", async ({ connect }) => {
  const { call } = await connect(folder());
  const { got } = await call("toy_echo", {
    count: "3",
    loud: "False",
    names: '["a","b"]',
    step: '{"line":"7"}',
    text: 12,
  });
  expect(got).toEqual({ count: 3, loud: false, names: ["a", "b"], step: { line: 7 }, text: "12" });
  expect((await call("toy_echo", { names: "{a,b}.ts" })).got).toEqual({ names: ["{a,b}.ts"] });
});

scenario("reads null as omitted, however the client spells it", async ({ connect }) => {
  const { call } = await connect(folder());
  const { got } = await call("toy_echo", {
    text: null,
    count: "null",
    loud: "",
    names: ["null"],
    step: { line: 1, note: null },
  });
  expect(got).toEqual({ step: { line: 1 } });
});

scenario("leaves users' data as it is", async ({ connect }) => {
  const { call } = await connect(folder());
  const args = { text: "null", rows: [{ count: "3", empty: null, nested: '{"a":1}', blank: "" }] };
  expect((await call("toy_echo", args)).got).toEqual(args);
});

scenario("refuses an unknown argument with the nearest name", async ({ connect }) => {
  const { refusal } = await connect(folder());
  expect(await refusal("toy_echo", { cuont: 1 })).toMatchObject({
    code: "unknown_argument",
    hint: expect.stringMatching(/^Did you mean "count"/),
  });
  expect((await refusal("toy_echo", { step: { lien: 1 } })).message).toContain("step.lien");
  expect((await refusal("toy_echo", { constructor: 1 })).code).toBe("unknown_argument");
});

scenario("says what was expected and what came", async ({ connect }) => {
  const { refusal, raw } = await connect(folder());
  expect((await refusal("toy_echo", { count: "many" })).message).toBe('count: expected number, got "many".');
  expect((await refusal("toy_list", {})).message).toBe("rows is required.");
  expect((await refusal("toy_echo", { step: '{"line": }' })).message).toMatch(/^step:1:10: invalid JSON/);
  await expect(raw("toy_ecko")).rejects.toThrow('Did you mean "toy_echo"?');
});
