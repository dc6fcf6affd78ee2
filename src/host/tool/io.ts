import type { Readable, Writable } from "node:stream";
import type { Environment } from "../../base/call/context.ts";

/** Everything that the program touches outside its workspace, so that a test can stand in for the process. */
export interface Io {
  stdin: Readable & { isTTY?: boolean; setRawMode?(raw: boolean): unknown };
  stdout: Writable & { isTTY?: boolean; columns?: number; rows?: number };
  stderr: Writable & { isTTY?: boolean; columns?: number };
  env: Environment;
  cwd: string;
  /** Aborted by Ctrl-C or SIGTERM. */
  signal: AbortSignal;
}
