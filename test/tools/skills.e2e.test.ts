import { expect } from "vitest";
import { folder } from "../harness/files.ts";
import { scenario } from "../harness/scenario.ts";
import { toolsets } from "../harness/toolsets.ts";

scenario("each toolset's skill is the same text as a tool result, a prompt and a resource", async ({ connect }) => {
  const { call, sdk } = await connect(folder());
  const { skills } = await call("skill_read");
  expect(skills.map(({ name }) => name)).toEqual(toolsets.map(({ skill }) => skill).sort());
  for (const { name } of skills) {
    const { text } = await call("skill_read", { name });
    expect((await sdk.readResource({ uri: `skill://${name}/SKILL.md` })).contents[0].text).toBe(text);
    const { messages } = await sdk.getPrompt({ name, arguments: { request: "Begin here" } });
    expect(messages[0].content.text).toBe(
      `${text.replace(/^---\n.*?\n---\n/s, "").trim()}\n\n## Request\n\nBegin here`,
    );
    expect(sdk.getInstructions()).toContain(name);
  }
  // Some clients cut instructions at 2 KB.
  expect(Buffer.byteLength(sdk.getInstructions())).toBeLessThan(2048);
});

scenario("--toolsets narrows the tools, prompts and instructions", async ({ connect }) => {
  const { tools, sdk } = await connect(folder(), { flags: ["--toolsets", "tours"] });
  expect([...new Set(tools.map(({ name }) => name.split("_")[0]))]).toEqual(["skill", "tour"]);
  expect((await sdk.listPrompts()).prompts.map(({ name }) => name)).toEqual(["code-tour"]);
  expect(sdk.getInstructions()).not.toContain("eval_");
});

scenario("skill_read refuses what is no skill, or no file of one", async ({ connect }) => {
  const { refusal } = await connect(folder());
  expect(await refusal("skill_read", { name: "code-tours" })).toMatchObject({
    hint: expect.stringMatching(/^Did you mean "code-tour"/),
  });
  for (const args of [{ name: "../src" }, { name: "code-tour", file: "../../package.json" }])
    expect(await refusal("skill_read", args)).toMatchObject({ code: "not_found" });
});
