import { readFileSync } from "node:fs";
import { serveStdio } from "@modelcontextprotocol/server/stdio";
import type { Io, Program } from "../program.ts";
import { enabledToolsets, type Settings } from "../settings.ts";
import type { Listing } from "./listing.ts";
import { createServer } from "./server.ts";
import { Session } from "./session.ts";
import { DrainingTransport } from "./transport.ts";

const GRACE_MS = 2000;

const readListing = async (program: Program): Promise<Listing> =>
  program.listingFile
    ? JSON.parse(readFileSync(program.listingFile, "utf8"))
    : (await import("./listing.ts")).buildListing(program);

/** Serves one client until its input ends. */
export async function serve(program: Program, settings: Settings, io: Io): Promise<number> {
  const whole = await readListing(program);
  const listing = { ...whole, toolsets: enabledToolsets(whole.toolsets, settings) };
  const session = new Session(program, settings, io);
  const transport = new DrainingTransport(io);
  const onerror = (error: Error): void => void io.stderr.write(`plumbline: ${error.message.slice(0, 500)}\n`);
  const connection = serveStdio(() => createServer(session, listing), { transport, onerror });
  await transport.inputEnded;
  await transport.allAnswered(io.signal.aborted ? 0 : GRACE_MS);
  await connection.close();
  await session.close();
  return 0;
}
