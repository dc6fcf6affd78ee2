import { setTimeout as sleep } from "node:timers/promises";
import type { Context } from "../../base/call/context.ts";
import { loadRun, type Run } from "../store/runs.ts";

const POLL_MS = 100;

/** The run once it has ended, in whichever process, or as it stands when the time is up. */
export async function waitForRun({ workspace, signal }: Context, start: Run, seconds: number): Promise<Run> {
  const deadline = performance.now() + seconds * 1000;
  let run = start;
  while (run.state === "running" && performance.now() < deadline) {
    await sleep(POLL_MS, undefined, { signal });
    run = loadRun(workspace, run.number);
  }
  return run;
}
