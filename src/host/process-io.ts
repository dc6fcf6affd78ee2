import { Writable } from "node:stream";
import type { Io } from "./program.ts";

/** Gives the program the only way to stdout. What a dependency prints there goes to stderr. */
function claimStdout(): Io["stdout"] {
  const real = process.stdout;
  const write = real.write.bind(real);
  real.write = process.stderr.write.bind(process.stderr);
  const claimed = new Writable({
    decodeStrings: false,
    write: (chunk, encoding, done) => write(chunk, encoding, done),
  });
  // A reader that leaves early, as `head` does, is no fault. A pending write still gets the error.
  for (const stream of [real, claimed, process.stderr]) stream.on("error", () => {});
  return Object.defineProperties(claimed, {
    isTTY: { value: real.isTTY },
    columns: { get: () => real.columns },
    rows: { get: () => real.rows },
  });
}

/** Runs a program on this process's streams and signals, and exits with its code. */
export async function runAsProcess(run: (argv: string[], io: Io) => Promise<number>): Promise<never> {
  const stop = new AbortController();
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) {
    process.on(signal, () => {
      if (stop.signal.aborted) process.exit(2);
      stop.abort();
      // Work that does not notice the signal must not hold the terminal.
      setTimeout(() => process.exit(2), 3000);
    });
  }
  const stdout = claimStdout();
  const { stderr, env } = process;
  const io = {
    get stdin() {
      return process.stdin;
    },
    stdout,
    stderr,
    env,
    cwd: process.cwd(),
    signal: stop.signal,
  };
  const code = await run(process.argv.slice(2), io);
  await Promise.all([stdout, stderr].map((stream) => new Promise((flushed) => stream.write("", flushed))));
  process.exit(code);
}
