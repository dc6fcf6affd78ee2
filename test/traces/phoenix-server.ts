import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { packagePath } from "../../src/base/package/files.ts";
import { freePort } from "../harness/ports.ts";

const python = packagePath(".cache", "phoenix", "bin", "python");
export const PHOENIX_PYTHON = existsSync(packagePath(".cache", "phoenix", "installed")) ? python : undefined;

/** On loopback, with all that could reach another host switched off. */
export const phoenixEnvironment = (home) => ({
  PATH: process.env.PATH,
  HOME: home,
  PHOENIX_WORKING_DIR: home,
  PHOENIX_HOST: "127.0.0.1",
  PHOENIX_TELEMETRY_ENABLED: "false",
  PHOENIX_ALLOW_EXTERNAL_RESOURCES: "false",
  PHOENIX_DISABLE_AGENT_ASSISTANT: "true",
  PHOENIX_ENABLE_MCP_SERVER: "false",
  PHOENIX_ENABLE_PROMETHEUS: "false",
});

/** A real Phoenix with an empty database in `home`. */
export async function startPhoenix(home) {
  const port = await freePort();
  const env = { ...phoenixEnvironment(home), PHOENIX_PORT: String(port) };
  const child = spawn(python, [packagePath("test", "traces", "phoenix-server.py")], { cwd: home, env });
  let log = "";
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (text) => (log = (log + text).slice(-4000)));
  const url = `http://127.0.0.1:${port}`;
  const isUp = () =>
    fetch(`${url}/healthz`).then(
      ({ ok }) => ok,
      () => false,
    );
  while (!(await isUp())) {
    if (child.exitCode !== null) throw new Error(`Phoenix did not start:\n${log}`);
    await sleep(250);
  }
  return { url, pid: child.pid, stop: () => child.kill("SIGKILL") && once(child, "exit") };
}
