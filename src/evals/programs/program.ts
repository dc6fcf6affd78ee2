import type { Plan } from "../plan/types.ts";
import { RowFault } from "../steps/outcome.ts";
import type { Services } from "../steps/services.ts";

const KEPT_STDERR = 1500;

export const MAX_REPLY_BYTES = 16 * 2 ** 20;

/** The user's own code. It takes one row at a time, as a line of JSON, and gives what it printed. */
export interface Program {
  ask(line: string): Promise<string>;
  close(): Promise<void> | void;
}

/** A stack trace ends with its cause in Python and starts with it in Node, whose frames are dropped. */
function stderrTail(stderr: string): string {
  const text = stderr.replace(/^ +at .*\n|^Node\.js v.*/gm, "").trim();
  return text.length > KEPT_STDERR ? `…${text.slice(-KEPT_STDERR)}` : text;
}

export function programFault(what: string, stderr: string, reply?: string): RowFault {
  const said = stderrTail(stderr);
  return new RowFault(`The command ${what}${said ? `: ${said}` : "."}`, { transient: true, reply: reply || undefined });
}

export const describeExit = (exitCode: number | null): string =>
  exitCode === null ? "was killed" : `exited with ${exitCode}`;

export const programOptions = (plan: Plan, { workspace, env, signal }: Services) => ({
  cwd: workspace.root,
  env,
  signal,
  timeoutMs: plan.timeout_seconds * 1000,
});

export type ProgramOptions = ReturnType<typeof programOptions>;
