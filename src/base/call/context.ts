import type { Workspace } from "../workspace/workspace.ts";

export type Environment = Readonly<Record<string, string | undefined>>;

/** All that a core may know of the call it serves. The host builds one per call. */
export interface Context {
  readonly workspace: Workspace;
  /** Cores read this and never `process.env`, so that a test can run the program in process. */
  readonly env: Environment;
  /** The MCP client's name, or `cli`. */
  readonly caller: string;
  /** Absolute paths of the policy files given with `--governance`. */
  readonly governance: readonly string[];
  readonly signal: AbortSignal;
  /** True when the caller stays until background work ends, as the CLI does. */
  readonly waitsForBackground: boolean;

  /** Cheap enough to call per row: the host throttles it. */
  progress(done: number, total?: number, message?: string): void;
  /** Sends a picture beside the result; absent where none can be shown. Use it through `showPreview`. */
  showImage?(image: { data: Buffer; mimeType: string }): void;
  /** Await this inside long loops. It lets other calls run, and throws once the call is cancelled. */
  yieldToEventLoop(): Promise<void>;
  /** Runs work that outlives the call. Its context is cancelled only when the program ends. */
  background<T>(work: (context: Context) => Promise<T>): Promise<T>;

  /**
   * Puts a yes-or-no question to the person; undefined where no one can be asked.
   * Over MCP a question ends the call, which starts again with the answer. So call this and the two
   * `authorize` methods before changing anything, and let what they throw pass.
   */
  ask(question: string): Promise<boolean | undefined>;
  /** Throws unless the policy's rules and the person both allow these commands. */
  authorizeCommands(commands: readonly (readonly string[])[]): Promise<void>;
  /** Throws unless the person allows this publication, described as in "send 3 notes to Phoenix". */
  authorizePublishing(action: string): Promise<void>;
}
