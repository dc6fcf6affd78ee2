import { type Context, createContext, Script } from "node:vm";
import { errorCode, Failure } from "../errors/failure.ts";

// Made on first use: a context takes a millisecond, and most hook calls need none.
let slot: Context | undefined;
const callWork = new Script("work()");

/**
 * Runs synchronous work that V8 interrupts at the deadline, even inside a backtracking regex.
 * Each call starts a watchdog thread (about 0.1 ms), so put a batch of matches under one deadline.
 * The work must not write anything, since it can stop at any point.
 */
export function withDeadline<T>(what: string, work: () => T, milliseconds = 1000): T {
  slot ??= createContext({});
  slot.work = work;
  try {
    return callWork.runInContext(slot, { timeout: milliseconds }) as T;
  } catch (error) {
    if (errorCode(error) !== "ERR_SCRIPT_EXECUTION_TIMEOUT") throw error;
    const hint = "Nested repeats such as (a+)+ can take forever. Simplify the pattern.";
    throw new Failure("pattern_timeout", `${what} did not finish within ${milliseconds} ms.`, hint);
  } finally {
    slot.work = undefined;
  }
}
