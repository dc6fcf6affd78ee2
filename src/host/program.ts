import type { Readable, Writable } from "node:stream";
import type { Context, Environment } from "../base/call/context.ts";
import type { Tool } from "./tool/definition.ts";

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

/** A command that is not a tool, such as `plumbline trace collect`. */
export interface ExtraCommand {
  /** Its words and operands in commander's notation, as in `policy approve [id]`. */
  usage: string;
  description: string;
  /** Flags in commander's notation, each with its help line. */
  options?: Record<string, string>;
  /** Returns the exit code. `operands` ends with the words after `--`. */
  run(call: { operands: string[]; options: Record<string, unknown>; context: Context; io: Io }): Promise<number>;
}

/** A file that `plumbline setup` creates or changes. `path` is relative to the root. */
export interface FileEdit {
  path: string;
  edit(current: string | undefined): string;
}

export type ClientName = "claude" | "copilot" | "vscode" | "cursor";

/** A flag of `plumbline setup` that installs something more. `launch` starts this copy of Plumbline. */
export interface SetupOption {
  flag: string;
  description: string;
  edits(client: ClientName, launch: readonly string[]): Promise<FileEdit[]>;
}

export interface Toolset {
  name: string;
  /** The need that it serves, for the server's instructions. */
  purpose: string;
  /** Its folder in `skills/`. */
  skill?: string;
  tools: readonly Tool[];
  commands?: readonly ExtraCommand[];
  setupOptions?: readonly SetupOption[];
}

export interface CommandVerdict {
  decision: "allow" | "deny" | "review";
  reason: string;
}

/** What `bin` hands to the host. */
export interface Program {
  /** Tools that stay on whatever `--toolsets` says. */
  commonTools: readonly Tool[];
  toolsets: readonly Toolset[];
  /** Applies the rules of the policy in force to a command that a tool wants to run. */
  judgeCommand?(context: Context, command: readonly string[]): Promise<CommandVerdict>;
}

/** The flags that the server and every command share. Paths are absolute. */
export interface Settings {
  root?: string;
  toolsets?: readonly string[];
  allowRead: readonly string[];
  allowExec: boolean;
  allowPublish: boolean;
  governance: readonly string[];
}

export const toolsOf = ({ commonTools, toolsets }: Program): Tool[] => [
  ...commonTools,
  ...toolsets.flatMap(({ tools }) => tools),
];
