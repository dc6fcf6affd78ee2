import { describe, expect, test } from "vitest";
import { parseYaml } from "../../src/base/data/yaml.ts";
import { loadSkill } from "../../src/host/skills/catalog.ts";
import { listingOf } from "../../src/host/tool/schema.ts";
import { tools, toolsets } from "../harness/toolsets.ts";

const listings = tools.map(listingOf);

function* nodesOf(schema) {
  if (typeof schema !== "object" || schema === null) return;
  yield schema;
  for (const child of Object.values(schema)) yield* nodesOf(child);
}

describe.each(listings)("$name", (listing) => {
  const { name, description, inputSchema, annotations } = listing;

  test("keeps its published schema", async () => {
    await expect(`${JSON.stringify(listing, null, 2)}\n`).toMatchFileSnapshot(`__snapshots__/${name}.json`);
  });

  test("suits every client", () => {
    expect(name).toMatch(/^[a-z]+_[a-z_]{1,30}$/);
    expect(description).toMatch(/^.{41,1024}$/s);
    for (const key of Object.keys(inputSchema.properties)) expect(key).toMatch(/^[a-z][a-z_]*$/);
    for (const keyword of ["anyOf", "oneOf", "allOf"]) expect(inputSchema).not.toHaveProperty(keyword);
    const unsupported = (node) =>
      node.$ref || node.prefixItems || Array.isArray(node.type) || (node.type === "array" && !node.items);
    expect([...nodesOf(inputSchema)].filter(unsupported)).toEqual([]);
  });

  test("takes overwrite if it writes an output, and then says that it can destroy", () => {
    const writes = "output" in inputSchema.properties;
    expect(writes && !("overwrite" in inputSchema.properties)).toBe(false);
    expect(writes && !annotations.destructiveHint).toBe(false);
    expect(annotations.readOnlyHint && annotations.destructiveHint).toBe(false);
  });
});

test("names, descriptions and input schemas average at most 1,000 bytes", () => {
  const listed = listings.map(({ name, description, inputSchema }) => ({ name, description, inputSchema }));
  expect(Buffer.byteLength(JSON.stringify(listed)) / listed.length).toBeLessThanOrEqual(1000);
});

describe.each(toolsets.filter(({ skill }) => skill))("the skill $skill", ({ skill, tools: own }) => {
  const { description, files } = loadSkill(skill);
  const text = files["SKILL.md"];

  test("is short, and its front matter reads the same with a YAML parser", () => {
    expect(text.split("\n").length).toBeLessThan(100);
    expect(parseYaml(text.split("---\n")[1], skill).value).toMatchObject({ name: skill, description });
    expect(description).toMatch(/^.{41,1024}$/);
  });

  test("names every tool of its toolset, and none that does not exist", () => {
    const prefix = own[0].name.split("_")[0];
    const named = new Set(text.match(new RegExp(`(?<=\`)${prefix}_[a-z]+(?=\`)`, "g")));
    const fields = JSON.stringify(listings.map(({ inputSchema, outputSchema }) => [inputSchema, outputSchema]));
    expect([...named].filter((name) => !fields.includes(`"${name}":`)).sort()).toEqual(
      own.map(({ name }) => name).sort(),
    );
  });
});
