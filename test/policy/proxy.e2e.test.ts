import { existsSync } from "node:fs";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { expect, test } from "vitest";
import { packagePath } from "../../src/base/package/files.ts";
import { folder, query, read } from "../harness/files.ts";
import { BUILT_PROGRAM } from "../harness/launch.ts";
import { eventually, isRunning } from "../harness/processes.ts";
import { built, inProcess, scenario } from "../harness/scenario.ts";
import { approvalIn, approveAtTerminal, governed, logged } from "./judging.ts";

const FILESYSTEM = packagePath("node_modules", "@modelcontextprotocol", "server-filesystem", "dist", "index.js");
const proxying = (root, ...server) => ({ args: ["proxy", "--root", root, "--", process.execPath, ...server] });
const ECHO = ["-e", "process.stdin.pipe(process.stdout)"];

test("the real filesystem server is governed", async () => {
  const root = governed(
    `blocked_tools: [move_file]
require_human_approval: [write_file]
rules:
  - {name: private, path: shared/private/**}
  - {name: proven, tool: create_directory, min_trust: 0.51}`,
    { "shared/a.txt": "hello", "shared/private/b.txt": "hidden" },
  );
  const shared = join(root, "shared");
  const { raw, tools, close } = await built.connect(root, {
    ...proxying(root, FILESYSTEM, shared),
    era: 2025,
    name: "coder",
  });
  const names = tools.map(({ name }) => name);
  expect([names.includes("move_file"), names.includes("write_file"), names.includes("create_directory")]).toEqual([
    false,
    true,
    true,
  ]);
  const denial = async (name, args) => {
    const { isError, content } = await raw(name, args);
    expect(isError).toBe(true);
    return content[0].text;
  };
  expect(await denial("move_file", { source: "a.txt", destination: "c.txt" })).toContain("blocked_tools");
  expect(await denial("read_multiple_files", { paths: ["a.txt", "private/b.txt"] })).toContain('"private"');
  expect(await denial("create_directory", { path: "new" })).toContain('"proven"');
  for (let read = 0; read < 3; read++)
    expect((await raw("read_text_file", { path: "a.txt" })).content[0].text).toBe("hello");
  expect((await raw("create_directory", { path: "new" })).isError).toBeFalsy();
  expect(await denial("read_text_file", { path: "missing.txt" })).toContain("ENOENT");

  const args = { path: "c.txt", content: "new" };
  const id = approvalIn(await denial("write_file", args));
  expect(existsSync(join(shared, "c.txt"))).toBe(false);
  await approveAtTerminal(root, id);
  await raw("write_file", args);
  expect(read(shared, "c.txt")).toBe("new");
  expect(await close()).toBe(0);
  expect(query(root, "policy", "SELECT agent, successes, failures FROM trust")).toEqual([
    { agent: "coder", successes: 5, failures: 1 },
  ]);
  expect(logged(root).filter((action) => action === "error")).toHaveLength(1);
});

scenario("the proxy asks the person, and the server's own question passes through", async ({ connect }) => {
  const root = governed(
    "require_human_approval: [policy_check]\nblocked_tools: [policy_audit]\nmax_calls_per_request: 2",
  );
  const inner = governed("require_human_approval: [mail]");
  const questions = [];
  const answer = (question) => questions.push(question) !== 1;
  const { raw, call, tools } = await connect(root, {
    ...proxying(root, BUILT_PROGRAM, "serve", "--root", inner),
    answer,
  });
  expect(tools.map(({ name }) => name)).not.toContain("policy_audit");
  expect((await raw("policy_check", { tool: "mail" })).content[0].text).toContain("declined");
  expect((await call("policy_check", { tool: "mail" })).decision).toBe("allow");
  expect(questions.map((question) => /call (\w+) in/.exec(question)[1])).toEqual([
    "policy_check",
    "policy_check",
    "mail",
  ]);
  await call("skill_read");
  expect((await raw("skill_read")).content[0].text).toContain("max_calls_per_request");
  expect(logged(root)).toEqual(["denied", "allowed", "allowed", "denied"]);
});

scenario("other lines pass byte for byte, and no line slips by unjudged", async ({ cli }) => {
  const root = governed("blocked_tools: [bad]");
  const call = (id, name) => `{"jsonrpc":"2.0","id":${id},"method":"tools/call","params":{"name":"${name}"}}`;
  const passing = [
    '{ "jsonrpc": "2.0", "id": 1, "method": "x/y", "params": {"n": 1.0, "big": 12345678901234567890, "s": "\u2028é"} }',
    call(2, "good"),
  ];
  const stopped = [
    `[${call(3, "bad")}]`,
    `${call(4, "bad")} trailing`,
    call(5, "bad").replace("tools/call", "tools\\/call"),
    call(6, "x").replace('"x"', "[]"),
  ];
  const { code, stdout } = await cli(root, proxying(root, ...ECHO).args, {
    input: [...stopped, ...passing].join("\n"),
  });
  const lines = stdout.trimEnd().split("\n");
  expect([code, lines.slice(4)]).toEqual([0, passing]);
  expect(lines.slice(0, 4).map((line) => JSON.parse(line))).toMatchObject([
    { id: 3, result: { isError: true } },
    { id: null, error: { code: -32700 } },
    { id: 5, result: { isError: true } },
    { id: 6, error: { code: -32602 } },
  ]);
});

test("the proxy ends with its server, and its server with it", async () => {
  const root = governed("name: a");
  expect((await inProcess.cli(root, proxying(root, "-e", "process.exit(3)").args)).code).toBe(3);
  expect(await inProcess.cli(root, ["proxy", "--", join(folder(), "missing")])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("not found"),
  });
  const proxy = built.start(root, proxying(root, "-e", "console.log(process.pid); setInterval(() => {}, 1000)").args);
  proxy.stdin.end();
  const pid = Number(await text(proxy.stdout));
  expect(pid).toBeGreaterThan(0);
  await eventually(() => expect(isRunning(pid)).toBe(false));
});
