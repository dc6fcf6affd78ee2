import { execFileSync } from "node:child_process";
import fc from "fast-check";
import { expect, test } from "vitest";
import { quoteCommand } from "../../src/base/commands/quote.ts";
import { runCommand } from "../../src/base/commands/run.ts";
import { folder, read } from "../harness/files.ts";
import { eventually, isRunning } from "../harness/processes.ts";
import { SEEDED } from "./reading.ts";

const node = (script, options, ...args) =>
  runCommand([process.execPath, "-e", script, ...args], { cwd: folder(), env: {}, timeoutMs: 60_000, ...options });

const FOR_EVER = "setInterval(() => {}, 1000)";
const START_CHILD = `
  const child = require("child_process").spawn(process.execPath, ["-e", "${FOR_EVER}"], { stdio: "inherit" });
  require("fs").writeFileSync("pid", String(child.pid));
  child.unref();`;

test("arguments, input and the given environment arrive as they are, with no shell between", async () => {
  const script = "console.log(process.argv[1], require('fs').readFileSync(0, 'utf8'), process.env.A, process.env.HOME)";
  const { stdout, exitCode } = await node(`${script}; process.exitCode = 3`, { input: "in", env: { A: "a" } }, "$A; b");
  expect([stdout.toString(), exitCode]).toEqual(["$A; b in a undefined\n", 3]);
});

test("output past the cap is dropped and the command still ends", async () => {
  const { stdout, truncated, exitCode } = await node("console.log('x'.repeat(1e6))", { maxOutputBytes: 10 });
  expect([stdout.length, truncated, exitCode]).toEqual([10, true, 0]);
});

test("a timeout ends the command", async () => {
  expect(await node(FOR_EVER, { timeoutMs: 100 })).toMatchObject({ timedOut: true, exitCode: null });
});

test("a cancellation ends the command's children too", async () => {
  const [cwd, stop] = [folder(), new AbortController()];
  const running = node(`${START_CHILD} ${FOR_EVER}`, { cwd, signal: stop.signal });
  await eventually(() => expect(read(cwd, "pid")).toMatch(/\d/));
  stop.abort();
  await expect(running).rejects.toThrow(/aborted/);
  await eventually(() => expect(isRunning(Number(read(cwd, "pid")))).toBe(false));
});

test("a child left behind is ended with its parent", async () => {
  const cwd = folder();
  expect(await node(START_CHILD, { cwd })).toMatchObject({ exitCode: 0, timedOut: false });
  await eventually(() => expect(isRunning(Number(read(cwd, "pid")))).toBe(false));
});

test("a shell line given as the program is explained", async () => {
  await expect(runCommand(["npm test"], { cwd: folder(), env: {}, timeoutMs: 1000 })).rejects.toMatchObject({
    code: "command_not_found",
    hint: expect.stringContaining("without a shell"),
  });
});

test("a shell reads a quoted command back as the same words", () => {
  const words = fc.sample(fc.string({ unit: fc.constantFrom(..."a '\"\\$*?#~\n") }), SEEDED);
  const printed = execFileSync("sh", ["-c", quoteCommand(["printf", "%s\\0", ...words])], { encoding: "utf8" });
  expect(printed.split("\0").slice(0, -1)).toEqual(words);
});
