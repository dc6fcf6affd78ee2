import { setTimeout as sleep } from "node:timers/promises";
import { errorCode, Failure } from "../errors/failure.ts";
import { openDatabase } from "./store.ts";

const LONGEST_WAIT_MS = 30_000;

export const isBusy = (error: unknown): boolean => errorCode(error)?.startsWith("SQLITE_BUSY") === true;

/**
 * Takes a lock and returns the way to let it go, or undefined if it is held. It is SQLite's lock on an
 * empty file, which the system drops when a process dies: no heartbeat to wait out, and no process id to mistake.
 */
export function tryLock(path: string, patienceMs: number): (() => void) | undefined {
  const file = openDatabase(path, { timeout: patienceMs });
  try {
    file.exec("PRAGMA journal_mode = MEMORY; BEGIN EXCLUSIVE");
    return () => void file.close();
  } catch (error) {
    file.close();
    if (isBusy(error)) return undefined;
    throw error;
  }
}

/** Edits of `what` take turns, across processes too. */
export async function withLock<T>(path: string, what: string, work: () => Promise<T>): Promise<T> {
  const deadline = performance.now() + LONGEST_WAIT_MS;
  while (performance.now() < deadline) {
    const unlock = tryLock(path, 0);
    if (unlock) return work().finally(unlock);
    await sleep(5 + Math.random() * 20);
  }
  throw new Failure("store_busy", `Another process is editing ${what}.`, "Try again.");
}
