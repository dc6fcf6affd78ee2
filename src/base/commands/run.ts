import type { Readable } from "node:stream";
import { execa } from "execa";
import type { Environment } from "../call/context.ts";
import { Failure } from "../errors/failure.ts";
import { OWN_PROCESS_GROUP, superviseTree } from "./process-tree.ts";

const DEFAULT_MAX_OUTPUT_BYTES = 16 * 2 ** 20;
const PIPE_GRACE_MS = 1000;

export interface CommandOptions {
  cwd: string;
  /** The whole environment: nothing is inherited. */
  env: Environment;
  timeoutMs: number;
  signal?: AbortSignal;
  input?: string | Uint8Array;
  /** For each of stdout and stderr. The command runs on, and what it prints past this is dropped. */
  maxOutputBytes?: number;
}

export interface CommandResult {
  /** Null when a signal ended the command, as it does on a timeout. */
  exitCode: number | null;
  stdout: Buffer;
  stderr: Buffer;
  timedOut: boolean;
  truncated: boolean;
}

function collect(stream: Readable, limit: number): () => { bytes: Buffer; truncated: boolean } {
  const chunks: Buffer[] = [];
  let size = 0;
  stream.on("data", (chunk: Buffer) => {
    if (size < limit) chunks.push(chunk);
    size += chunk.length;
  });
  return () => ({ bytes: Buffer.concat(chunks, Math.min(size, limit)), truncated: size > limit });
}

export function cannotStart(program: string, code: string | undefined): Failure {
  const hint = /\s/.test(program)
    ? 'A command is a list of arguments and runs without a shell, as in ["node", "app.js"].'
    : "Install it, or give its path.";
  const reason = code === "ENOENT" ? "was not found" : `could not be started (${code ?? "not a valid command"})`;
  return new Failure("command_not_found", `The program ${JSON.stringify(program)} ${reason}.`, hint);
}

/**
 * Runs an argument list without a shell. A timeout or a cancellation ends its whole process tree.
 * A command that a caller chose must first pass `context.authorizeCommands`.
 */
export async function runCommand(command: readonly string[], options: CommandOptions): Promise<CommandResult> {
  const { cwd, env, input = "", signal, timeoutMs, maxOutputBytes = DEFAULT_MAX_OUTPUT_BYTES } = options;
  const [program = "", ...args] = command;
  signal?.throwIfAborted();
  if (program === "" || command.some((word) => word.includes("\0"))) throw cannotStart(program, undefined);
  const fixed = { extendEnv: false, buffer: false, reject: false, encoding: "buffer" } as const;
  const child = execa(program, args, { ...fixed, cwd, env, input, detached: OWN_PROCESS_GROUP });
  if (child.pid === undefined) throw cannotStart(program, (await child).code);

  const kill = superviseTree(child, signal);
  const [readStdout, readStderr] = [collect(child.stdout, maxOutputBytes), collect(child.stderr, maxOutputBytes)];
  let timedOut = false;
  let timer = setTimeout(
    () => {
      timedOut = true;
      kill();
    },
    Math.min(timeoutMs, 2 ** 31 - 1),
  );
  child.once("exit", () => {
    clearTimeout(timer);
    // A daemon that left the process group can hold the pipes open for ever.
    const closePipes = (): void => void setImmediate(() => [child.stdout.destroy(), child.stderr.destroy()]);
    timer = setTimeout(closePipes, PIPE_GRACE_MS);
  });
  await child;
  clearTimeout(timer);
  signal?.throwIfAborted();

  const [stdout, stderr] = [readStdout(), readStderr()];
  const truncated = stdout.truncated || stderr.truncated;
  return { exitCode: child.exitCode, stdout: stdout.bytes, stderr: stderr.bytes, timedOut, truncated };
}
