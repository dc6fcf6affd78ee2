import { type ChildProcess, spawnSync } from "node:child_process";

/** A child that leads its own process group can be ended with everything it started. */
export const OWN_PROCESS_GROUP = process.platform !== "win32";

const running = new Set<number>();

function killTree(pid: number): void {
  if (!running.delete(pid)) return;
  try {
    if (OWN_PROCESS_GROUP) process.kill(-pid, "SIGKILL");
    else spawnSync("taskkill", ["/pid", String(pid), "/T", "/F"]);
  } catch {
    // The whole group has already gone.
  }
}

process.once("exit", () => {
  for (const pid of running) killTree(pid);
});

/**
 * Ties the descendants of a child spawned with `detached: OWN_PROCESS_GROUP` to its life and to ours,
 * and returns the way to end them all sooner.
 */
export function superviseTree(child: Pick<ChildProcess, "pid" | "once">, signal?: AbortSignal): () => void {
  const { pid } = child;
  if (pid === undefined) return () => {};
  const kill = (): void => {
    signal?.removeEventListener("abort", kill);
    killTree(pid);
  };
  running.add(pid);
  signal?.addEventListener("abort", kill);
  child.once("exit", kill);
  return kill;
}
