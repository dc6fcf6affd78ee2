import { oneShotProgram } from "./one-shot.ts";
import { persistentProgram } from "./persistent.ts";
import type { Program, ProgramOptions } from "./program.ts";

export const openProgram = (command: readonly string[], persistent: boolean, options: ProgramOptions): Program =>
  (persistent ? persistentProgram : oneShotProgram)(command, options);

/** Lends each row a member of its own, and opens another only when all are busy. */
export class Pool<Member extends Pick<Program, "close">> {
  readonly #all = new Set<Member>();
  readonly #idle: Member[] = [];

  constructor(readonly open: () => Member) {}

  async use<T>(work: (member: Member) => Promise<T>): Promise<T> {
    const member = this.#idle.pop() ?? this.open();
    this.#all.add(member);
    try {
      return await work(member);
    } finally {
      this.#idle.push(member);
    }
  }

  async close(): Promise<void> {
    await Promise.all([...this.#all].map((member) => member.close()));
  }
}
