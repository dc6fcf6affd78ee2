// Calls a program's `run(args, io)` for test_scenarios, in a process of its own so that it can be stopped.
// Usage: node call-entry.mjs MODULE EXPORT [ARGUMENT…], with the file for the outcome in PLUMBLINE_OUTCOME.
import { writeFileSync } from "node:fs";
import { Writable } from "node:stream";
import { pathToFileURL } from "node:url";

const MAX_OUTPUT_BYTES = 4 * 2 ** 20;
const [module, name, ...args] = process.argv.splice(2);
const outcomeFile = process.env.PLUMBLINE_OUTCOME;
delete process.env.PLUMBLINE_OUTCOME;

function capture() {
  const chunks = [];
  let size = 0;
  const stream = new Writable({
    write(chunk, _encoding, done) {
      if (size <= MAX_OUTPUT_BYTES) chunks.push(chunk);
      size += chunk.length;
      done();
    },
  });
  return { stream, text: () => Buffer.concat(chunks).toString(), truncated: () => size > MAX_OUTPUT_BYTES };
}

const [stdout, stderr] = [capture(), capture()];
let ending = { how: "exited" };
process.once("beforeExit", () => {
  if (ending.how === "exited") ending = { how: "stalled" };
});
process.once("exit", () => {
  const truncated = stdout.truncated() || stderr.truncated();
  writeFileSync(outcomeFile, JSON.stringify({ ...ending, stdout: stdout.text(), stderr: stderr.text(), truncated }));
});

let run;
try {
  const loaded = await import(pathToFileURL(module).href);
  run = loaded[name] ?? loaded.default?.[name];
  if (typeof run !== "function") throw new Error(`It exports no function "${name}".`);
  const { stdin, env } = process;
  const io = { stdin, stdout: stdout.stream, stderr: stderr.stream, env, cwd: process.cwd() };
  const code = await run(args, { ...io, signal: new AbortController().signal });
  ending = { how: "returned", code: typeof code === "number" ? code : (process.exitCode ?? 0) };
} catch (error) {
  ending = { how: typeof run === "function" ? "threw" : "unloadable", error: String(error?.message ?? error) };
}
// Lets a stream that was piped into the captured ones drain.
setImmediate(() => process.exit());
