import { serveStdio } from "@modelcontextprotocol/server/stdio";
import type { Io, Program, Settings } from "../program.ts";
import { createServer } from "./server.ts";
import { Session } from "./session.ts";
import { LingeringTransport } from "./transport.ts";

const GRACE_MS = 2000;

/** Serves one client until its input ends. */
export async function serve(program: Program, settings: Settings, io: Io): Promise<number> {
  const session = new Session(program, settings, io);
  const transport = new LingeringTransport(io);
  const onerror = (error: Error): void => void io.stderr.write(`plumbline: ${error.message.slice(0, 500)}\n`);
  const connection = serveStdio(() => createServer(session), { transport, onerror });
  await transport.inputEnded;
  await transport.allAnswered(io.signal.aborted ? 0 : GRACE_MS);
  await connection.close();
  await session.close();
  return 0;
}
