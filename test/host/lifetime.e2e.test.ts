import { text } from "node:stream/consumers";
import { expect, test } from "vitest";
import { folder, jsonl, read } from "../harness/files.ts";
import { eventually, isRunning } from "../harness/processes.ts";
import { built, scenario } from "./toy/scenario.ts";

const flags = ["--allow-exec"];
const PARENT_OF_A_SLEEPER = `const { pid } = child_process.spawn("node", ["-e", "setTimeout(() => {}, 1e5)"]);
fs.writeFileSync("pids", JSON.stringify([process.pid, pid]));`;

/** Starts a call whose command has a child of its own, and waits until both run. */
async function startTree(client, root, request) {
  const outcome = client
    .raw("toy_exec", { command: ["node", "-e", PARENT_OF_A_SLEEPER] }, request)
    .catch((error) => error);
  const pids = await eventually(() => JSON.parse(read(root, "pids")));
  expect(pids.map(isRunning)).toEqual([true, true]);
  return { outcome, allGone: () => eventually(() => expect(pids.filter(isRunning)).toEqual([])) };
}

const opening = [
  {
    id: 1,
    method: "initialize",
    params: { protocolVersion: "2025-11-25", capabilities: {}, clientInfo: { name: "t", version: "1" } },
  },
  { method: "notifications/initialized" },
];
const session = (name, args) =>
  jsonl(
    [...opening, { id: 2, method: "tools/call", params: { name, arguments: args } }].map((message) => ({
      jsonrpc: "2.0",
      ...message,
    })),
  );

scenario("long work reports rising progress", async ({ connect }) => {
  const seen = [];
  await (await connect(folder())).call(
    "toy_steps",
    { steps: 3 },
    { onprogress: ({ progress, total }) => seen.push(`${progress}/${total}`) },
  );
  expect(seen).toEqual(["1/3", "2/3", "3/3"]);
});

scenario("the server answers beside a long call, and a cancel ends that call's children", async ({ connect }) => {
  const root = folder();
  const client = await connect(root, { flags });
  const cancel = new AbortController();
  const { outcome, allGone } = await startTree(client, root, { signal: cancel.signal });
  expect((await client.call("toy_echo")).ok).toBe(true);
  cancel.abort();
  expect(await outcome).toBeInstanceOf(Error);
  await allGone();
  expect((await client.call("toy_echo")).ok).toBe(true);
});

scenario("when its input ends, the server answers a call in flight", async ({ cli }) => {
  const { code, stdout } = await cli(folder(), ["serve"], { input: session("toy_steps", { steps: 2 }) });
  expect(code).toBe(0);
  expect(JSON.parse(stdout.trim().split("\n").at(-1))).toMatchObject({
    id: 2,
    result: { structuredContent: { ok: true } },
  });
});

scenario("when its input ends, the server leaves no child behind", async ({ connect }) => {
  const root = folder();
  const client = await connect(root, { flags });
  const { allGone } = await startTree(client, root);
  expect(await client.close()).toBe(0);
  await allGone();
});

scenario("a signal ends the server and its children", async ({ connect }) => {
  const root = folder();
  const client = await connect(root, { flags });
  const { allGone } = await startTree(client, root);
  client.server.interrupt();
  expect(await client.server.exited).toBe(0);
  await allGone();
});

scenario("a line that is not JSON does not end the session", async ({ cli }) => {
  const { stdout } = await cli(folder(), ["serve"], { input: `not json\n${session("toy_echo", {})}` });
  expect(JSON.parse(stdout.trim().split("\n").at(-1))).toMatchObject({
    id: 2,
    result: { structuredContent: { ok: true } },
  });
});

test("what a dependency prints goes to stderr", async () => {
  const server = built.start(folder(), ["serve"]);
  server.stdin.end(session("toy_misbehave", { how: "print" }));
  const [stdout, stderr] = await Promise.all([text(server.stdout), text(server.stderr)]);
  expect(
    stdout
      .trim()
      .split("\n")
      .map((line) => JSON.parse(line).id),
  ).toEqual([1, 2]);
  expect(stderr).toContain("a banner\nmore noise\n");
});
