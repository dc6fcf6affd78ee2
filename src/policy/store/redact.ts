import type { Environment } from "../../base/call/context.ts";
import { redactKeys } from "../../base/call/keys.ts";
import { SECRET_NAME, SECRETS } from "../../base/call/secrets.ts";
import { clip } from "../../base/text/wording.ts";

const MARK = "[redacted]";
const DEEPEST = 32;
// Enough that a secret which straddles the cut is still seen whole.
const LOOK_AHEAD = 512;

const SECRET_KEY = new RegExp(`(?:${SECRET_NAME}|passwords|secrets|^pass|^auth|^pin|^cv[cv]|^ssn|card_?number)$`, "i");

/** Removes secrets from what is about to be stored, and shortens it. */
export class Redactor {
  /** True once anything was removed or cut. */
  altered = false;
  #room: number;

  /** `matched` is what blocked patterns found. A match with a digit is likelier the secret itself than a keyword. */
  constructor(
    readonly env: Environment,
    readonly longestText: number,
    readonly matched: readonly string[] = [],
  ) {
    this.#room = longestText * 4;
  }

  text(given: string): string {
    const head = redactKeys(given.slice(0, this.longestText + LOOK_AHEAD), this.env);
    let text = SECRETS.reduce((redacted, secret) => redacted.replace(secret, `$1${MARK}`), head);
    for (const match of this.matched.slice(0, 200)) if (/\d/.test(match)) text = text.replaceAll(match, MARK);
    if (given.length > this.longestText + LOOK_AHEAD)
      text = `${text.slice(0, -LOOK_AHEAD)}… [of ${given.length} characters]`;
    this.altered ||= text !== given;
    return text;
  }

  value(given: unknown, key = "", depth = 0): unknown {
    if (given === null || given === undefined || typeof given === "boolean") return given;
    if (SECRET_KEY.test(key)) return this.#insteadOf(MARK);
    if (typeof given !== "object") {
      const text = this.text(String(given));
      this.#room -= text.length + 8;
      return typeof given === "number" && text === String(given) ? given : text;
    }
    if (depth === DEEPEST) return this.#insteadOf("[nested too deeply]");
    const entries: [string, unknown][] = [];
    for (const [name, item] of Object.entries(given)) {
      this.#room -= name.length;
      const isFull = this.#room < 0 && (depth > 0 || entries.length > 50);
      entries.push(
        isFull
          ? ["…", this.#insteadOf("[more left out]")]
          : [this.text(clip(name, 200)), this.value(item, name, depth + 1)],
      );
      if (isFull) break;
    }
    return Array.isArray(given) ? entries.map(([, item]) => item) : Object.fromEntries(entries);
  }

  #insteadOf(mark: string): string {
    this.altered = true;
    return mark;
  }
}
