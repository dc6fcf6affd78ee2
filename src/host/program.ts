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
  /** By the first word of their tools' names. Each is loaded when needed, since making zod schemas is slow. */
  toolsets: Readonly<Record<string, () => Promise<Toolset>>>;
  /** A file with this program's `Menu`, which spares the server loading every toolset to list it. */
  menuFile?: string;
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

/** The toolset whose tools start with `prefix`, or all of them for any other word. */
export function loadToolsets({ toolsets }: Program, prefix = ""): Promise<Toolset[]> {
  const own = Object.hasOwn(toolsets, prefix) && toolsets[prefix];
  return Promise.all((own ? [own] : Object.values(toolsets)).map((load) => load()));
}

export const toolsOf = <T>(
  { commonTools }: { commonTools: readonly T[] },
  toolsets: readonly { tools: readonly T[] }[],
): T[] => [...commonTools, ...toolsets.flatMap(({ tools }) => tools)];

export const prefixOf = (toolName: string): string => toolName.split("_")[0] as string;

/** The tools among which one of this name would be. */
export const toolsNear = async (program: Program, name: string): Promise<Tool[]> =>
  program.commonTools.some((tool) => tool.name === name)
    ? [...program.commonTools]
    : toolsOf(program, await loadToolsets(program, prefixOf(name)));
