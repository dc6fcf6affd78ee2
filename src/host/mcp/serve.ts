import { readFileSync } from "node:fs";
import { serveStdio } from "@modelcontextprotocol/server/stdio";
import type { Io, Program, Settings } from "../program.ts";
import { narrowed } from "../settings.ts";
import type { Menu } from "./menu.ts";
import { createServer } from "./server.ts";
import { Session } from "./session.ts";
import { LingeringTransport } from "./transport.ts";

const GRACE_MS = 2000;

const readMenu = async (program: Program): Promise<Menu> =>
  program.menuFile ? JSON.parse(readFileSync(program.menuFile, "utf8")) : (await import("./menu.ts")).menuOf(program);

/** Serves one client until its input ends. */
export async function serve(program: Program, settings: Settings, io: Io): Promise<number> {
  const whole = await readMenu(program);
  const menu = { ...whole, toolsets: narrowed(whole.toolsets, settings) };
  const session = new Session(program, settings, io);
  const transport = new LingeringTransport(io);
  const onerror = (error: Error): void => void io.stderr.write(`plumbline: ${error.message.slice(0, 500)}\n`);
  const connection = serveStdio(() => createServer(session, menu), { transport, onerror });
  await transport.inputEnded;
  await transport.allAnswered(io.signal.aborted ? 0 : GRACE_MS);
  await connection.close();
  await session.close();
  return 0;
}
