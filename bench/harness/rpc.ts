import { spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";

/** A bare JSON-RPC client on a new Node process, so that no SDK's time counts in a figure. */
export async function startServer(args: string[], { cwd, env = {} } = {}) {
  const child = spawn(process.execPath, args, {
    cwd,
    env: { PATH: process.env.PATH, ...env },
    stdio: ["pipe", "pipe", "ignore"],
  });
  const waiting = new Map();
  let lastId = 0;
  createInterface({ input: child.stdout }).on("line", (line) => {
    const message = JSON.parse(line);
    if (!message.method) waiting.get(message.id)?.(message);
  });
  const send = (message) => child.stdin.write(`${JSON.stringify({ jsonrpc: "2.0", ...message })}\n`);

  async function request(method, params = {}) {
    const id = ++lastId;
    const answer = new Promise((resolve) => waiting.set(id, resolve));
    send({ id, method, params });
    const { result, error } = await answer;
    waiting.delete(id);
    if (error || result.isError) throw new Error(`${method}: ${JSON.stringify(error ?? result.content)}`);
    return result;
  }

  await request("initialize", {
    protocolVersion: "2025-11-25",
    capabilities: {},
    clientInfo: { name: "bench", version: "1" },
  });
  send({ method: "notifications/initialized" });
  return {
    pid: child.pid,
    request,
    call: async (name, args = {}) => (await request("tools/call", { name, arguments: args })).structuredContent,
    close: () => once(child, "close", void child.stdin.end()),
  };
}
