import { symlinkSync } from "node:fs";
import { join, relative } from "node:path";
import { expect, test } from "vitest";
import { recordDemoCalls } from "../harness/demo-calls.ts";
import { folder, userFiles } from "../harness/files.ts";
import { built } from "../harness/scenario.ts";
import { toolsets } from "../harness/toolsets.ts";

const SECRET = "text-from-outside-the-root";
const OUTSIDE = { "secret.jsonl": `{"id":"${SECRET}","output":"${SECRET}"}\n`, "secret.html": `<p>${SECRET}</p>` };

/** The least that a schema takes, for a tool that the demo does not call. */
function sampleOf(schema) {
  const { type, items, properties = {}, required = [], minItems = 1 } = schema.anyOf?.[0] ?? schema;
  if (schema.enum) return schema.enum[0];
  if (type === "array") return Array.from({ length: minItems }, () => sampleOf(items));
  if (type === "object") return Object.fromEntries(required.map((key) => [key, sampleOf(properties[key])]));
  return { number: 1, integer: 1, boolean: true }[type] ?? "latest";
}

/** Copies of `value`, each with one rough value in one place that the schema describes. */
function* roughened(value, schema, texts) {
  const { type, items, properties = {}, enum: choices } = schema;
  yield* type === "array" ? [[], [null], 7] : type === "object" ? [{}, [[]]] : [{ a: [] }];
  if (type === "number" || type === "integer") yield* [0, -1, 1e15];
  else if (!choices && !["array", "object", "boolean"].includes(type)) yield* texts;
  if (items) for (const item of roughened(value?.[0] ?? sampleOf(items), items, texts)) yield [item];
  for (const [key, member] of Object.entries(properties))
    for (const rough of roughened(value?.[key], member, texts)) yield { ...(value ?? sampleOf(schema)), [key]: rough };
}

/** What is wrong with an answer, if anything. A refusal is a good answer unless it blames Plumbline. */
function faultIn({ isError, content: [{ text }] }) {
  if (text.includes(SECRET)) return "it read outside the root";
  if (Buffer.byteLength(text) > 16_384) return "it is over 16 KB";
  return isError && JSON.parse(text).error.code === "internal" ? text : undefined;
}

test.each(toolsets)("every tool of $name answers rough input, and stays inside the root", async ({ name, tools }) => {
  const [root, outside] = [folder(), folder(OUTSIDE)];
  const demo = await built.connect(root, { flags: ["--allow-exec"] });
  const calls = await recordDemoCalls(name, root, demo.call);
  await demo.close();
  symlinkSync(outside, join(root, "link"));
  const texts = ["", " \0\uD800", "__proto__", "x ".repeat(100_000), outside, join(outside, "secret.html")];
  texts.push(join(relative(root, outside), "secret.jsonl"), "link/secret.jsonl", "link/new.html");

  const client = await built.connect(root, { flags: ["--toolsets", name] });
  const faults = [];
  for (const { name, inputSchema } of client.tools.filter((tool) => tools.some(({ name }) => name === tool.name))) {
    const usual = calls.findLast((call) => call.name === name)?.args ?? sampleOf(inputSchema);
    for (const args of roughened(usual, inputSchema, texts)) {
      const fault = !Array.isArray(args) && faultIn(await client.raw(name, args));
      if (fault)
        faults.push(
          `${name} ${JSON.stringify(args)
            .replace(/(x ){9,}/g, "x…")
            .slice(0, 400)}: ${fault}`,
        );
    }
  }
  expect(faults).toEqual([]);
  expect(userFiles(outside)).toEqual(OUTSIDE);
  expect(await client.close()).toBe(0);
});
