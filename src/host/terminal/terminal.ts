import { once } from "node:events";
import type { Context } from "../../base/call/context.ts";
import { errorCode } from "../../base/errors/failure.ts";
import type { Io } from "../program.ts";

const BAR_CELLS = 24;
const CLEAR_LINE = "\r\x1B[K";

export const onTerminal = (io: Io): boolean => Boolean(io.stdin.isTTY && io.stdout.isTTY);

/** Writes with back pressure, so that a long result is never held whole. A reader may leave early. */
export async function print({ stdout }: Io, text: string): Promise<void> {
  if (stdout.destroyed || stdout.write(text)) return;
  await once(stdout, "drain").catch((error: unknown) => {
    if (errorCode(error) !== "EPIPE") throw error;
  });
}

/** Draws on stderr, and only when a person is watching it. */
export function progressBar({ stderr }: Io): { draw: Context["progress"]; clear(): void } {
  let drawn = false;
  return {
    draw(done, total, message = "") {
      if (!stderr.isTTY) return;
      const filled = total ? Math.round(BAR_CELLS * Math.min(done / total, 1)) : 0;
      const count = total ? `[${"#".repeat(filled).padEnd(BAR_CELLS, "-")}] ${done}/${total}` : String(done);
      stderr.write(CLEAR_LINE + `${count} ${message.replace(/\p{Cc}/gu, " ")}`.slice(0, (stderr.columns || 80) - 1));
      drawn = true;
    },
    clear() {
      if (drawn) stderr.write(CLEAR_LINE);
      drawn = false;
    },
  };
}

/** Undefined without a terminal. Anything but yes is no. */
export async function confirm(io: Io, question: string): Promise<boolean | undefined> {
  if (!io.stdin.isTTY || !io.stderr.isTTY) return undefined;
  const { createInterface } = await import("node:readline/promises");
  const lines = createInterface({ input: io.stdin, output: io.stderr, terminal: false });
  try {
    const closed = once(lines, "close").then(() => "");
    const answer = await Promise.race([lines.question(`${question} [y/N] `, { signal: io.signal }), closed]);
    return /^y(es)?$/i.test(answer.trim());
  } finally {
    lines.close();
  }
}
