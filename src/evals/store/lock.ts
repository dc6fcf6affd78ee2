import { existsSync } from "node:fs";
import { join } from "node:path";
import { isBusy, tryLock, withLock } from "../../base/sqlite/lock.ts";
import { openDatabase } from "../../base/sqlite/store.ts";
import type { Workspace } from "../../base/workspace/workspace.ts";

const FOLDER = "eval-locks";
// Long enough to outlast another process's glance at the lock.
const PATIENCE_MS = 150;

export const lockRun = (workspace: Workspace, run: number): (() => void) | undefined =>
  tryLock(join(workspace.stateFolder(FOLDER), String(run)), PATIENCE_MS);

/** Edits of dataset files take turns, across processes too. */
export const withDatasetLock = <T>(workspace: Workspace, work: () => Promise<T>): Promise<T> =>
  withLock(join(workspace.stateFolder(FOLDER), "datasets"), "a dataset in this workspace", work);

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
