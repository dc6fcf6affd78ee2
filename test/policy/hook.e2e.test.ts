import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { expect, test } from "vitest";
import { openDatabase } from "../../src/base/sqlite/store.ts";
import { folder, read, userFiles, write } from "../harness/files.ts";
import { built, inProcess, scenario } from "../harness/scenario.ts";
import { approvalIn, approveAtTerminal, governed, logged, TEAM } from "./judging.ts";

let calls = 0;
const cursor = { conversation_id: "s", generation_id: "g", cursor_version: "3" };
const pascal = (tool_name, command) => ({
  session_id: "s",
  hook_event_name: "PreToolUse",
  tool_name,
  tool_input: { command },
});
const PAYLOADS = {
  claude: (command) => ({
    ...pascal("Bash", command),
    permission_mode: "default",
    transcript_path: "t",
    tool_use_id: `u${++calls}`,
  }),
  vscode: (command) => ({
    ...pascal("run_in_terminal", command),
    timestamp: "2026-01-01T00:00:00Z",
    tool_use_id: `u${++calls}`,
  }),
  copilot: (command) => ({
    sessionId: "s",
    timestamp: ++calls,
    toolName: "bash",
    toolArgs: JSON.stringify({ command }),
  }),
  copilotPascal: (command) => ({ ...pascal("Bash", command), timestamp: "2026-01-01T00:00:00Z" }),
  cursor: (command) => ({
    ...cursor,
    hook_event_name: "preToolUse",
    tool_name: "Shell",
    tool_input: { command, working_directory: "" },
    tool_use_id: `u${++calls}`,
  }),
  cursorShell: (command) => ({ ...cursor, hook_event_name: "beforeShellExecution", command }),
};

async function hook(root, payload, { cli = inProcess.cli, cwd = root, env } = {}) {
  const { code, stdout, stderr } = await cli(cwd, ["hook"], { input: JSON.stringify({ cwd: root, ...payload }), env });
  expect(code, stderr).toBe(0);
  return stdout ? JSON.parse(stdout) : undefined;
}

const decisionIn = (answer) =>
  answer?.hookSpecificOutput?.permissionDecision ?? answer?.permissionDecision ?? answer?.permission;

const reason = expect.stringMatching(/"team", rule "(force|push)"/);
const flat = (permissionDecision) => ({ permissionDecision, permissionDecisionReason: reason });
const nested = (decision) => ({ hookSpecificOutput: { hookEventName: "PreToolUse", ...flat(decision) } });
const permission = (decision) => ({ permission: decision, user_message: reason, agent_message: reason });

test.each([
  ["claude", undefined, nested("ask"), nested("deny")],
  ["vscode", undefined, nested("ask"), nested("deny")],
  ["copilot", undefined, flat("ask"), flat("deny")],
  ["copilotPascal", undefined, flat("ask"), flat("deny")],
  ["cursor", { permission: "allow" }, permission("deny"), permission("deny")],
  ["cursorShell", { permission: "allow" }, permission("ask"), permission("deny")],
])("%s gets allow, review and deny in its own shape", async (host, ...answers) => {
  const root = governed(TEAM);
  for (const [at, command] of ["ls && pwd", "cd a && git push", "git push -f"].entries())
    expect(await hook(root, PAYLOADS[host](command))).toEqual(answers[at]);
});

test("a payload that could be Copilot's or VS Code's gets both shapes", async () => {
  const payload = { ...PAYLOADS.vscode("git push -f"), tool_use_id: undefined };
  expect(await hook(governed(TEAM), payload)).toEqual({ ...flat("deny"), ...nested("deny") });
});

test("an event after the call is left alone, and one of unknown name is judged", async () => {
  const root = governed(TEAM);
  const answerTo = (hook_event_name) => hook(root, { ...PAYLOADS.claude("git push -f"), hook_event_name });
  expect([await answerTo("PostToolUse"), await answerTo("BeforeTool")]).toEqual([undefined, nested("deny")]);
});

test("files and MCP tools are governed in each dialect", async () => {
  const root = governed(`${TEAM}\nblocked_tools: [send_email]`);
  const payloads = [
    { ...cursor, hook_event_name: "beforeReadFile", file_path: join(root, ".env"), content: "A=1" },
    {
      ...cursor,
      hook_event_name: "beforeMCPExecution",
      tool_name: "send_email",
      tool_input: "{}",
      mcp_server_name: "mail",
      command: "node a.js",
    },
    { sessionId: "s", timestamp: 1, toolName: "my-mail-send_email", toolArgs: {} },
    { sessionId: "s", timestamp: 2, toolName: "apply_patch", toolArgs: "*** Begin Patch\n*** Add File: .env\n+A=1" },
    {
      sessionId: "s",
      hookEventName: "PreToolUse",
      timestamp: "now",
      tool_name: "read_file",
      tool_input: { filePath: "C:\\a\\.env" },
    },
  ];
  for (const payload of payloads) expect(decisionIn(await hook(root, payload)), JSON.stringify(payload)).toBe("deny");
});

test("where no one can be asked, a review is denied at once and waits for approval", async () => {
  const root = governed(TEAM);
  const cloud = await hook(root, PAYLOADS.copilot("git push"), { env: { COPILOT_AGENT_PROMPT: "a task" } });
  expect(cloud).toMatchObject({
    permissionDecision: "deny",
    permissionDecisionReason: expect.stringContaining("policy approve"),
  });

  await approveAtTerminal(root, approvalIn((await hook(root, PAYLOADS.cursor("git push a"))).agent_message));
  const retry = PAYLOADS.cursor("git push a");
  for (const payload of [retry, retry, PAYLOADS.cursorShell("git push a")])
    expect(decisionIn(await hook(root, payload))).toBe("allow");
  expect(decisionIn(await hook(root, PAYLOADS.cursor("git push a")))).toBe("deny");
  expect(decisionIn(await hook(root, { ...retry, cwd: folder() }))).toBe("deny");
  expect(logged(root)).toEqual(["review", "review", "approved", "allowed", "review", "review"]);
});

test.each([
  ["one id", (payload = PAYLOADS.vscode("ls")) => [payload, payload]],
  ["Cursor's two events", () => [PAYLOADS.cursor("ls"), PAYLOADS.cursorShell("ls")]],
  ["Copilot's two spellings", () => [PAYLOADS.copilot("ls"), PAYLOADS.copilotPascal("ls")]],
])("two hooks with %s count once, and the same command again counts again", async (_, duplicates) => {
  const root = governed("max_calls_per_request: 2");
  const stopped = [];
  for (const payload of [...duplicates(), ...duplicates(), ...duplicates()])
    stopped.push(decisionIn(await hook(root, payload)) === "deny");
  expect(stopped).toEqual([false, false, false, false, true, true]);
  expect(logged(root)).toEqual(["allowed", "allowed", "denied"]);
  expect(await hook(root, { ...PAYLOADS.claude("ls"), prompt_id: "next" })).toBeUndefined();
});

scenario("every fault blocks the call and says why", async ({ cli }) => {
  const root = governed(TEAM);
  for (const input of ["", "[1]", '{"tool_name": "Bash"'])
    expect(await cli(root, ["hook"], { input })).toMatchObject({ code: 2, stderr: expect.stringContaining("payload") });
  const reasonFor = async (at, payload = PAYLOADS.copilot("ls")) => {
    const answer = await hook(at, payload, { cli });
    expect(answer.permissionDecision).toBe("deny");
    return answer.permissionDecisionReason;
  };
  expect(await reasonFor(root, { ...PAYLOADS.copilot(""), toolArgs: '{"command' })).toContain("not valid JSON");
  expect(await hook(root, PAYLOADS.copilot("ls"), { cli })).toBeUndefined();
  expect(await reasonFor(write(root, { "governance-policy.yaml": `${TEAM}\nrule: []` }))).toContain(":6: unknown key");
  expect(await reasonFor(governed(TEAM, { ".plumbline": "a file" }))).toContain(".plumbline");
});

scenario("--root and --governance hold before or after the command's name", async ({ cli }) => {
  const root = folder({ "org.yaml": TEAM });
  const flags = ["--root", root, "--governance", join(root, "org.yaml")];
  for (const args of [
    ["hook", ...flags],
    [...flags, "hook"],
  ]) {
    const { stdout } = await cli(folder(), args, { input: JSON.stringify(PAYLOADS.claude("git push -f")) });
    expect(JSON.parse(stdout)).toEqual(nested("deny"));
  }
  expect(logged(root)).toEqual(["denied", "denied"]);
});

test("a locked store, or a payload that never ends, is a denial before the host's timeout", async () => {
  const root = governed(TEAM);
  const silent = built.start(root, ["hook"]);
  await hook(root, PAYLOADS.claude("ls"));
  const database = openDatabase(join(root, ".plumbline", "policy.db"));
  database.exec("BEGIN IMMEDIATE");
  const { hookSpecificOutput } = await hook(root, PAYLOADS.claude("ls"), built).finally(() => database.close());
  expect(hookSpecificOutput).toMatchObject({
    permissionDecision: "deny",
    permissionDecisionReason: expect.stringContaining("locked"),
  });
  expect([await text(silent.stderr), await silent.exited]).toEqual([expect.stringContaining("did not arrive"), 2]);
});

test("a burst of hooks shares one limit and leaves one chain", async () => {
  const root = governed("max_calls_per_request: 7");
  const answers = await Promise.all(
    Array.from({ length: 12 }, (_, at) => hook(root, PAYLOADS.claude(`echo ${at}`), built)),
  );
  expect(answers.filter((answer) => answer === undefined)).toHaveLength(7);
  expect(await inProcess.whole(root, "policy_audit")).toMatchObject({ total: 12, intact: true });
});

test("the policy is found from a subfolder, and from a host that starts its hooks elsewhere", async () => {
  const root = governed(TEAM, { "app/a": "" });
  const app = join(root, "app");
  expect(decisionIn(await hook(app, PAYLOADS.claude("git push -f")))).toBe("deny");
  expect(
    decisionIn(await hook(app, { ...PAYLOADS.cursor("git push -f"), workspace_roots: [root] }, { cwd: folder() })),
  ).toBe("deny");
  expect(logged(root)).toHaveLength(2);
});

scenario("setup --hooks installs hooks that run, keeps the person's own, and is idempotent", async ({ cli }) => {
  const own = { matcher: "Bash", hooks: [{ type: "command", command: "./mine.sh" }] };
  const root = governed(TEAM, {
    ".claude/settings.json": { hooks: { PreToolUse: [own] } },
    ".cursor/a": "",
    ".vscode/a": "",
    ".github/copilot-instructions.md": "",
  });
  expect((await cli(root, ["setup", "--hooks"])).code).toBe(0);
  const hooksIn = (file) => JSON.parse(read(root, file)).hooks;
  const [kept, added] = hooksIn(".claude/settings.json").PreToolUse;
  expect(kept).toEqual(own);
  expect(hooksIn(".cursor/hooks.json").preToolUse[0].failClosed).toBe(true);
  const commands = new Set([
    added.hooks[0].command,
    hooksIn(".cursor/hooks.json").preToolUse[0].command,
    hooksIn(".github/hooks/plumbline.json").preToolUse[0].bash,
    hooksIn(".github/hooks/plumbline-vscode.json").PreToolUse[0].command,
  ]);
  const options = { cwd: root, env: { HOME: folder() }, input: JSON.stringify(PAYLOADS.claude("git push -f")) };
  for (const command of commands)
    expect(decisionIn(JSON.parse(execFileSync("/bin/sh", ["-c", command], options)))).toBe("deny");

  write(root, {
    ".cursor/hooks.json": read(root, ".cursor/hooks.json").replace(' hook"', ' hook --governance org.yaml"'),
  });
  const before = userFiles(root);
  await cli(root, ["setup", "--hooks"]);
  expect(userFiles(root)).toEqual(before);
});
