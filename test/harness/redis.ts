import { spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";
import { freePort } from "./ports.ts";

/** A real Redis on loopback that keeps nothing on disk. The caller stops it. */
export async function startRedis({ port, password = "not-a-real-password" } = {}) {
  port ??= await freePort();
  const server = spawn("redis-server", [
    "--bind",
    "127.0.0.1",
    "--port",
    port,
    "--save",
    "",
    "--requirepass",
    password,
  ]);
  const exited = once(server, "exit");
  let ready = false;
  for await (const line of createInterface({ input: server.stdout })) {
    ready = line.includes("Ready to accept");
    if (ready) break;
  }
  if (!ready) throw new Error(`redis-server did not start on port ${port}.`);
  server.stdout.resume();
  const stop = () => (server.kill("SIGKILL") ? exited : undefined);
  return { port, password, stop, env: { PLUMBLINE_REDIS_URL: `redis://:${password}@127.0.0.1:${port}` } };
}
