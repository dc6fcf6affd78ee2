import { spawn } from "node:child_process";
import { once } from "node:events";
import { PassThrough } from "node:stream";
import { onTestFinished } from "vitest";
import { packagePath } from "../../src/base/package/files.ts";
import { folder } from "./files.ts";

export const BUILT_PROGRAM = packagePath("dist", "plumbline.cjs");

/** No key and no setting of the machine that runs the tests gets in. */
function cleanEnvironment(extra) {
  const home = folder();
  return { PATH: process.env.PATH, SystemRoot: process.env.SystemRoot, HOME: home, USERPROFILE: home, ...extra };
}

/** Both launchers return `{stdin, stdout, stderr, exited, interrupt}`, and end the program with the test. */
export function launchInProcess(args, { cwd, env, terminal = false, run }) {
  const [stdin, stdout, stderr] = [0, 1, 2].map(() => Object.assign(new PassThrough(), { isTTY: terminal }));
  const stop = new AbortController();
  const io = { stdin, stdout, stderr, cwd, env: cleanEnvironment(env), signal: stop.signal };
  const start = async () => (run ?? (await import("../../bin/run.ts")).run)(args, io);
  const exited = start().finally(() => [stdout.end(), stderr.end()]);
  onTestFinished(async () => {
    stop.abort();
    stdin.end();
    await exited;
  });
  return { stdin, stdout, stderr, exited, interrupt: () => stop.abort() };
}

/** Also returns `child`, for tests that kill it. A write past `fileLimitKb` fails, as it would on a full disk. */
export function launchBuilt(args, { cwd, env, program = BUILT_PROGRAM, fileLimitKb }) {
  const limit = fileLimitKb ? ["bash", "-c", `ulimit -f ${fileLimitKb} && exec "$@"`, "bash"] : [];
  const [command, ...words] = [...limit, process.execPath, program, ...args];
  const child = spawn(command, words, { cwd, env: cleanEnvironment(env) });
  child.stdin.on("error", () => {});
  const exited = once(child, "close").then(([code]) => code);
  const interrupt = () => child.kill("SIGTERM");
  onTestFinished(async () => {
    if (interrupt()) await once(child, "exit");
  });
  return { stdin: child.stdin, stdout: child.stdout, stderr: child.stderr, exited, interrupt, child };
}
