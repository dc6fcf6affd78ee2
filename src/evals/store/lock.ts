import { existsSync } from "node:fs";
import { join } from "node:path";
import { errorCode } from "../../base/errors/failure.ts";
import { openDatabase } from "../../base/sqlite/store.ts";
import type { Workspace } from "../../base/workspace/workspace.ts";

const FOLDER = "eval-locks";
// Long enough to outlast another process's glance at the lock.
const PATIENCE_MS = 150;

const isBusy = (error: unknown): boolean => errorCode(error)?.startsWith("SQLITE_BUSY") === true;

/**
 * Takes a run's lock and returns the way to let it go, or undefined if it is held. It is SQLite's lock on an
 * empty file, which the system drops when a process dies: no heartbeat to wait out, and no process id to mistake.
 */
export function lockRun(workspace: Workspace, run: number): (() => void) | undefined {
  const file = openDatabase(join(workspace.stateFolder(FOLDER), String(run)), { timeout: PATIENCE_MS });
  try {
    file.exec("PRAGMA journal_mode = MEMORY; BEGIN EXCLUSIVE");
    return () => void file.close();
  } catch (error) {
    file.close();
    if (isBusy(error)) return undefined;
    throw error;
  }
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
