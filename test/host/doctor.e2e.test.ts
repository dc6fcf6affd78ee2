import { expect } from "vitest";
import { folder, userFiles } from "../harness/files.ts";
import { scenario } from "../harness/scenario.ts";

async function diagnose(cli, root, env) {
  const { code, stdout } = await cli(root, ["doctor", "--json"], { env });
  return { code, stdout, ...Object.fromEntries(JSON.parse(stdout).checks.map((check) => [check.name, check])) };
}

scenario("a sound machine passes, and a key is never shown", async ({ cli }) => {
  const root = folder();
  const report = await diagnose(cli, root, { OPENAI_API_KEY: "not-a-real-key" });
  expect(report).toMatchObject({
    code: 0,
    sqlite: { status: "ok" },
    parsers: { status: "ok" },
    models: { status: "ok", message: "OPENAI_API_KEY set" },
    clients: { status: "optional", fix: expect.stringContaining("plumbline setup") },
  });
  expect(report.stdout).not.toContain("not-a-real-key");
  expect(userFiles(root)).toEqual({});
});

scenario("each fault is named with its fix, and does not hide the others", async ({ cli }) => {
  const root = folder({
    ".plumbline/evals.db": "not a database ".repeat(100),
    ".mcp.json": { mcpServers: { plumbline: { command: "node", args: ["/moved/plumbline.js"] } } },
  });
  expect(await diagnose(cli, root, { PATH: folder() })).toMatchObject({
    code: 1,
    git: { status: "fail", fix: expect.stringContaining("Install") },
    stores: { status: "fail", message: expect.stringContaining(".plumbline/evals.db") },
    clients: { status: "fail", fix: "Run: plumbline setup claude" },
    sqlite: { status: "ok" },
  });
});
