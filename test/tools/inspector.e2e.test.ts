import { execa } from "execa";
import { expect, test } from "vitest";
import { packagePath } from "../../src/base/package/files.ts";
import { folder } from "../harness/files.ts";
import { BUILT_PROGRAM } from "../harness/launch.ts";
import { tools, toolsets } from "../harness/toolsets.ts";

const INSPECTOR = packagePath("node_modules", ".bin", "mcp-inspector");

/** Without the memory store, the Inspector would open the system's keychain. */
function inspect(cwd, ...args) {
  const env = { PATH: process.env.PATH, HOME: folder(), MCP_INSPECTOR_SECRET_STORE: "memory" };
  return execa(INSPECTOR, ["--cli", process.execPath, BUILT_PROGRAM, ...args], { cwd, env, extendEnv: false });
}

test.each(["legacy", "modern"])("the Inspector lists every tool and finds no fault in the %s era", async (era) => {
  const { stdout, stderr } = await inspect(folder(), "--method", "tools/list", "--strict", "--protocol-era", era);
  expect(JSON.parse(stdout).tools.map(({ name }) => name)).toEqual(tools.map(({ name }) => name));
  expect(stderr).not.toMatch(/\berror:/i);
});

test("the Inspector calls a tool with arguments typed as text", async () => {
  const root = folder({
    "app.js": "one\ntwo\n",
    ".tours/a.tour": { title: "A", steps: [1, 2].map((line) => ({ file: "app.js", line, description: `At ${line}` })) },
  });
  const args = ["--tool-name", "tour_run", "--tool-arg", "tour=A", "--tool-arg", "step=2"];
  const { stdout } = await inspect(root, "--method", "tools/call", ...args);
  expect(JSON.parse(stdout).structuredContent.steps).toMatchObject([{ step: 2, description: "At 2" }]);
});

test("the Inspector verifies the digest of every skill", async () => {
  const { stdout } = await inspect(folder(), "--method", "skills/list", "--verify", "--protocol-era", "modern");
  for (const { skill } of toolsets) expect(stdout).toContain(`skill://${skill}/SKILL.md`);
});
