import { type ChildProcessWithoutNullStreams, spawn } from "node:child_process";
import { setTimeout as sleep } from "node:timers/promises";
import { OWN_PROCESS_GROUP, superviseTree } from "../../base/commands/process-tree.ts";
import { cannotStart } from "../../base/commands/run.ts";
import { errorCode } from "../../base/errors/failure.ts";
import { quoted } from "../dataset/quoted.ts";
import { printedValue } from "./printed.ts";
import { describeExit, MAX_REPLY_BYTES, type Program, type ProgramOptions, programFault } from "./program.ts";

const KEPT_STDERR = 20_000;
const EXIT_GRACE_MS = 300;

/** One life of the command. After any fault it is ended, since its next line could answer the wrong row. */
class LineProcess {
  readonly #child: ChildProcessWithoutNullStreams;
  readonly #kill: () => void;
  readonly #closed: Promise<unknown>;
  #waiting?: { resolve(line: string): void; reject(error: unknown): void };
  #stdout = "";
  #stderr = "";
  /** Why it cannot take another row. */
  fault?: unknown;
  /** It printed a line that no row had asked for, and the next row must say so. */
  outOfStep = false;

  constructor([program = "", ...args]: readonly string[], { cwd, env, signal }: ProgramOptions) {
    this.#child = spawn(program, args, { cwd, env: { PYTHONUNBUFFERED: "1", ...env }, detached: OWN_PROCESS_GROUP });
    this.#kill = superviseTree(this.#child, signal);
    this.#closed = new Promise((resolve) => this.#child.once("close", resolve));
    this.#child.stdin.on("error", () => {});
    this.#child.stdout.setEncoding("utf8").on("data", (text: string) => this.#take(text));
    this.#child.stderr.setEncoding("utf8").on("data", (text: string) => {
      this.#stderr = (this.#stderr + text).slice(-KEPT_STDERR);
    });
    this.#child.once("error", (error) => this.#end(cannotStart(program, errorCode(error))));
    this.#child.once("close", (code) =>
      this.#end(
        signal.aborted ? signal.reason : programFault(`${describeExit(code)} before it answered`, this.#stderr),
      ),
    );
  }

  ask(line: string, timeoutMs: number): Promise<string> {
    this.#stderr = "";
    const late = `did not answer within ${timeoutMs / 1000} s (does it flush each line?)`;
    const timer = setTimeout(() => this.#end(programFault(late, this.#stderr)), timeoutMs);
    return new Promise<string>((resolve, reject) => {
      this.#waiting = { resolve, reject };
      this.#child.stdin.write(`${line}\n`);
    }).finally(() => clearTimeout(timer));
  }

  async close(): Promise<void> {
    this.#child.stdin.end();
    await Promise.race([this.#closed, sleep(EXIT_GRACE_MS, undefined, { ref: false })]);
    this.#kill();
  }

  #take(text: string): void {
    if (this.fault) return;
    this.#stdout += text;
    if (this.#stdout.length > MAX_REPLY_BYTES) this.#end(programFault("printed more than 16 MB", ""));
    else if (text.includes("\n")) this.#takeLines();
  }

  #takeLines(): void {
    const pieces = this.#stdout.split("\n");
    this.#stdout = pieces.pop() as string;
    const lines = pieces.filter((line) => line.trim());
    const [line] = lines;
    if (line === undefined) return;
    if (this.#waiting && lines.length === 1 && printedValue(line) !== undefined) {
      this.#waiting.resolve(line);
      this.#waiting = undefined;
      return;
    }
    this.outOfStep = !this.#waiting;
    const printed = lines.join("\n");
    const rule = `must print one line of JSON per row, and its logs to stderr, but printed ${quoted(printed)}`;
    this.#end(programFault(rule, "", printed));
  }

  #end(fault: unknown): void {
    this.fault ??= fault;
    this.#kill();
    this.#waiting?.reject(fault);
    this.#waiting = undefined;
  }
}

/** Keeps the command alive between rows, and starts it again after a fault. */
export function persistentProgram(command: readonly string[], options: ProgramOptions): Program {
  let current: LineProcess | undefined;
  return {
    async ask(line) {
      options.signal.throwIfAborted();
      const previous = current;
      if (previous?.fault) current = undefined;
      if (previous?.outOfStep) throw previous.fault;
      current ??= new LineProcess(command, options);
      return current.ask(line, options.timeoutMs);
    },
    close: () => current?.close(),
  };
}
