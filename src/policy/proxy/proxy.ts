import { once } from "node:events";
import { statSync } from "node:fs";
import { resolve } from "node:path";
import type { Readable, Writable } from "node:stream";
import { execa } from "execa";
import type { Context } from "../../base/call/context.ts";
import { OWN_PROCESS_GROUP, superviseTree } from "../../base/commands/process-tree.ts";
import { cannotStart } from "../../base/commands/run.ts";
import { invalidArgument } from "../../base/errors/failure.ts";
import { Enforcer } from "../enforcement/enforcer.ts";
import { PoliciesInForce } from "../engine/in-force.ts";
import { explain, failClosed } from "../engine/verdict.ts";
import { validateText } from "../files/validate.ts";
import { Relay } from "./relay.ts";

const EXIT_GRACE_MS = 2000;
const LAST_ANSWERS_MS = 30_000;

export interface Streams {
  stdin: Readable;
  stdout: Writable;
  stderr: Writable;
  cwd: string;
}

/** Splits at line feeds alone, as MCP does. Readline also splits at separators that JSON allows inside a string. */
function onLines(source: Readable, take: (line: string) => void): void {
  let start = "";
  const deliver = (line: string): void => void (/\S/.test(line) && take(line));
  source.setEncoding("utf8").on("data", (chunk: string) => {
    const lines = chunk.split("\n");
    lines[0] = start + lines[0];
    start = lines.pop() as string;
    for (const line of lines) deliver(line);
  });
  source.once("end", () => deliver(start));
}

/** Holds the source back while the reader is behind. */
function lineWriter(target: Writable, source: Readable): (line: string) => void {
  target.on("drain", () => source.resume()).on("error", () => source.resume());
  return (line) => {
    if (target.writable && !target.write(`${line}\n`)) source.pause();
  };
}

function isFolder(path: string): boolean {
  try {
    return statSync(path).isDirectory();
  } catch {
    return false;
  }
}

/** Runs a stdio MCP server behind the policies in force, and returns its exit code. */
export async function runProxy(
  command: string[],
  agent: string | undefined,
  context: Context,
  io: Streams,
): Promise<number> {
  const [program, ...args] = command;
  if (!program) throw invalidArgument("No server was named.", "Run: plumbline proxy -- COMMAND…");
  const warn = (text: string): void => void io.stderr.write(`plumbline proxy: ${text}\n`);
  const policies = new PoliciesInForce(context, validateText);
  try {
    if (policies.engine().layers.length === 0)
      warn(`no policy is in force in ${context.workspace.root}; calls are only recorded.`);
  } catch (error) {
    warn(explain(failClosed(error)));
  }

  const fixed = { extendEnv: false, buffer: false, reject: false, detached: OWN_PROCESS_GROUP } as const;
  const server = execa(program, args, { ...fixed, cwd: io.cwd, env: context.env });
  if (server.pid === undefined) throw cannotStart(program, (await server).code);
  const kill = superviseTree(server);
  const closed = once(server, "close");
  server.stderr.pipe(io.stderr, { end: false });

  // A server that is given folders, as the filesystem server is, takes relative paths from them.
  const folders = [
    ...new Set([...args.map((word) => resolve(io.cwd, word)).filter(isFolder), io.cwd, context.workspace.root]),
  ];
  const outputs = {
    toClient: lineWriter(io.stdout, server.stdout),
    toServer: lineWriter(server.stdin, io.stdin),
    warn,
  };
  const relay = new Relay(new Enforcer(context, () => policies.engine()), outputs, { agent, folders });
  onLines(io.stdin, (line) => relay.fromClient(line));
  onLines(server.stdout, (line) => relay.fromServer(line));

  let timer: NodeJS.Timeout | undefined;
  function shutDown(): void {
    relay.endQuestions();
    server.stdin.end();
    clearTimeout(timer);
    timer = setTimeout(kill, relay.isIdle || context.signal.aborted ? EXIT_GRACE_MS : LAST_ANSWERS_MS).unref();
  }
  io.stdin.once("end", shutDown).on("error", shutDown);
  io.stdout.on("error", shutDown);
  context.signal.addEventListener("abort", () => {
    shutDown();
    server.kill("SIGTERM");
  });
  const [code] = (await closed) as [number | null];
  clearTimeout(timer);
  relay.serverEnded();
  return code ?? (timer ? 0 : 1);
}
