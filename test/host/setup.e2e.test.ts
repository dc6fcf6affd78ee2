import { createHash } from "node:crypto";
import { text } from "node:stream/consumers";
import { expect, test } from "vitest";
import { parseConfig } from "../../src/base/data/json-edit.ts";
import { loadSkill } from "../../src/host/skills/catalog.ts";
import { folder, read, userFiles, write } from "../harness/files.ts";
import { BUILT_PROGRAM } from "../harness/launch.ts";
import { built, inProcess, scenario } from "../harness/scenario.ts";

const SKILL = ".claude/skills/code-tour/SKILL.md";
const configIn = (root, file = ".mcp.json") => parseConfig(read(root, file), file);

test.each([
  ["claude", ".mcp.json", "mcpServers"],
  ["copilot", ".mcp.json", "mcpServers"],
  ["vscode", ".vscode/mcp.json", "servers"],
  ["cursor", ".cursor/mcp.json", "mcpServers"],
])("the entry for %s starts a server on the workspace", async (client, file, key) => {
  const root = folder();
  expect((await built.cli(root, ["setup", client])).code).toBe(0);
  const { command, args } = configIn(root, file)[key].plumbline;
  expect([command, args[0]]).toEqual([process.execPath, BUILT_PROGRAM]);
  expect(args).not.toContain("--allow-exec");
  const flags = args.slice(1).map((word) => word.replace(/\$\{workspaceFolder}/, root));
  const server = await built.connect(root, { args: flags, cwd: root });
  expect((await server.call("skill_read", { name: "code-tour" })).text).toBe(read(root, SKILL));
});

scenario("other servers, comments, settings and earlier flags are kept", async ({ cli }) => {
  const root = folder({
    ".mcp.json": `{
\t// the team's servers
\t"mcpServers": {
\t\t"other": { "command": "other" },
\t\t"plumbline": { "command": "/old/node", "args": ["/old/plumbline.js", "serve", "--allow-publish"], "env": { "A": "1" } }
\t}
}
`,
  });
  await cli(root, ["setup", "--allow-exec"]);
  expect(read(root, ".mcp.json")).toContain("\t// the team's servers\n");
  expect(configIn(root).mcpServers).toEqual({
    other: { command: "other" },
    plumbline: {
      type: "stdio",
      command: process.execPath,
      args: [BUILT_PROGRAM, "serve", "--allow-publish", "--allow-exec"],
      env: { A: "1" },
    },
  });
  const once = userFiles(root);
  expect((await cli(root, ["setup", "--allow-exec"])).stdout).toBe("Nothing to change.\n");
  expect(userFiles(root)).toEqual(once);
});

scenario("--dry-run names what a real run changes, and writes nothing", async ({ cli }) => {
  const root = folder();
  expect((await cli(root, ["setup", "claude", "--dry-run"])).stdout).toMatch(/would create \.mcp\.json\n.*"serve"/s);
  const { changed } = JSON.parse((await cli(root, ["setup", "claude", "--dry-run", "--json"])).stdout);
  expect(userFiles(root)).toEqual({});
  await cli(root, ["setup", "claude"]);
  expect(Object.keys(userFiles(root)).sort()).toEqual(changed.sort());
});

scenario("a broken configuration, or no sign of a client, changes nothing", async ({ cli }) => {
  for (const [files, message] of [
    [{ ".mcp.json": '{\n"mcpServers": {' }, ".mcp.json:2"],
    [{ "README.md": "" }, "no sign of a client"],
  ]) {
    const root = folder(files);
    expect(await cli(root, ["setup"])).toMatchObject({ code: 2, stderr: expect.stringContaining(message) });
    expect(userFiles(root)).toEqual(files);
  }
});

scenario("a skill that we installed is updated, and one that a person edited is kept", async ({ cli }) => {
  const receipt = createHash("sha256").update("an older text").digest("hex").slice(0, 16);
  const root = folder({
    [SKILL]: "an older text",
    ".claude/skills/.plumbline.json": { "code-tour/SKILL.md": receipt },
  });
  await cli(root, ["setup", "claude"]);
  expect(read(root, SKILL)).toBe(loadSkill("code-tour").files["SKILL.md"]);
  write(root, { [SKILL]: "my own rules" });
  expect((await cli(root, ["setup", "claude"])).stdout).toContain("kept .claude/skills/code-tour");
  expect(read(root, SKILL)).toBe("my own rules");
});

test.each([
  ["y", true],
  ["", false],
])("on a terminal, the answer %j decides whether commands are allowed", async (answer, allowed) => {
  const root = folder();
  const { stdin, stdout, stderr, exited } = inProcess.start(root, ["setup", "claude"], { terminal: true });
  stderr.once("data", () => stdin.write(`${answer}\n`));
  await Promise.all([exited, text(stdout)]);
  expect(configIn(root).mcpServers.plumbline.args.includes("--allow-exec")).toBe(allowed);
});
