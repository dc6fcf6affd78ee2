import { existsSync, readFileSync } from "node:fs";
import { vi } from "vitest";

/** Retries until `check` stops throwing. The limit only ends a hang. */
export const eventually = (check) => vi.waitFor(check, { timeout: 30_000, interval: 20 });

/** A zombie counts as gone, since a container may have no init to collect it. */
export function isRunning(pid) {
  try {
    process.kill(pid, 0);
    return !(existsSync("/proc/self") && /\) Z /.test(readFileSync(`/proc/${pid}/stat`, "utf8")));
  } catch {
    return false;
  }
}
