import { mkdtempSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { stringifyJson } from "../../base/data/json.ts";
import { REPLAY_FILE_VARIABLE, TRACE_FILE_VARIABLE } from "./wrap.ts";

/** The two files through which an app in any language reports its wraps and gets its inputs back. */
export class WrapFiles {
  readonly #folder = mkdtempSync(join(tmpdir(), "plumbline-wraps-"));
  readonly #replay = join(this.#folder, "replay.json");
  readonly trace = join(this.#folder, "trace.jsonl");
  readonly env = { [TRACE_FILE_VARIABLE]: this.trace, [REPLAY_FILE_VARIABLE]: this.#replay };

  /** Without inputs to replay, the replay file does not exist and the app reads the real world. */
  reset(replay?: Record<string, unknown>): void {
    writeFileSync(this.trace, "");
    if (replay) writeFileSync(this.#replay, stringifyJson(replay));
    else rmSync(this.#replay, { force: true });
  }

  get hasLines(): boolean {
    return Boolean(statSync(this.trace, { throwIfNoEntry: false })?.size);
  }

  remove(): void {
    rmSync(this.#folder, { recursive: true, force: true });
  }
}
