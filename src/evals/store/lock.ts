import { existsSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { errorCode, Failure } from "../../base/errors/failure.ts";
import { openDatabase } from "../../base/sqlite/store.ts";
import type { Workspace } from "../../base/workspace/workspace.ts";

const FOLDER = "eval-locks";
// Long enough to outlast another process's glance at the lock.
const PATIENCE_MS = 150;
const DATASET_WAIT_MS = 30_000;

const isBusy = (error: unknown): boolean => errorCode(error)?.startsWith("SQLITE_BUSY") === true;

/**
 * Takes a lock and returns the way to let it go, or undefined if it is held. It is SQLite's lock on an
 * empty file, which the system drops when a process dies: no heartbeat to wait out, and no process id to mistake.
 */
function lock(workspace: Workspace, name: string, patienceMs: number): (() => void) | undefined {
  const file = openDatabase(join(workspace.stateFolder(FOLDER), name), { timeout: patienceMs });
  try {
    file.exec("PRAGMA journal_mode = MEMORY; BEGIN EXCLUSIVE");
    return () => void file.close();
  } catch (error) {
    file.close();
    if (isBusy(error)) return undefined;
    throw error;
  }
}

export const lockRun = (workspace: Workspace, run: number): (() => void) | undefined =>
  lock(workspace, String(run), PATIENCE_MS);

/** Edits of dataset files take turns, across processes too. */
export async function withDatasetLock<T>(workspace: Workspace, work: () => Promise<T>): Promise<T> {
  for (
    const deadline = performance.now() + DATASET_WAIT_MS;
    performance.now() < deadline;
    await sleep(5 + Math.random() * 20)
  ) {
    const unlock = lock(workspace, "datasets", 0);
    if (unlock) return work().finally(unlock);
  }
  throw new Failure("store_busy", "Another process is editing a dataset in this workspace.", "Try again.");
}

export function isLocked(workspace: Workspace, run: number): boolean {
  const path = workspace.statePath(FOLDER, String(run));
  if (!existsSync(path)) return false;
  const file = openDatabase(path, { timeout: 0, readonly: true });
  try {
    file.pragma("user_version");
    return false;
  } catch (error) {
    if (isBusy(error)) return true;
    throw error;
  } finally {
    file.close();
  }
}
