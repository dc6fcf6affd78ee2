import { Ajv2020 } from "ajv/dist/2020.js";
import { expect, test } from "vitest";
import * as z from "zod";
import { parseYaml } from "../../src/base/data/yaml.ts";
import { packagePath } from "../../src/base/package/files.ts";
import { policy } from "../../src/policy/files/schema.ts";
import { read } from "../harness/files.ts";

/** The file format lets one item stand for a list of one, which zod's export cannot say. */
function withLoneItems(_key, node) {
  if (node?.type !== "array") return node;
  const { items } = node;
  return { anyOf: [items, { type: ["array", "null"], items }] };
}

const schema = JSON.parse(JSON.stringify(z.toJSONSchema(policy, { io: "input" })), withLoneItems);

test("the published JSON Schema is the one that the engine uses", () => {
  expect(JSON.parse(read(packagePath("references", "policy"), "policy.schema.json"))).toEqual(schema);
});

test("it takes the presets and the example, and refuses an unknown key", () => {
  const isValid = new Ajv2020({ strict: false }).compile(schema);
  for (const file of [
    "references/policy/standard.yaml",
    "references/policy/strict.yaml",
    "examples/policy/governance-policy.yaml",
  ])
    expect(isValid(parseYaml(read(packagePath(), file), file).value), file).toBe(true);
  expect(isValid({ rules: [{ comand: "ls" }] })).toBe(false);
});
