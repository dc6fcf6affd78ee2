import { bugKeysIn } from "../documents/ids.ts";
import type { Run } from "../run/run.ts";
import { type PatchStatus, readPatch, statusOf } from "./patch.ts";

export interface PatchReport {
  path: string;
  status: PatchStatus;
  reason?: string;
}

const GIT_CALLS_AT_ONCE = 8;

/** How each patch of the run stands to the working tree. */
export async function reportPatches({ folder, context }: Run): Promise<PatchReport[]> {
  const patches = folder.list("patches", /\.patch$/).map((name) => readPatch(folder, name));
  const reports: PatchReport[] = [];
  for (let at = 0; at < patches.length; at += GIT_CALLS_AT_ONCE) {
    const batch = patches.slice(at, at + GIT_CALLS_AT_ONCE);
    reports.push(
      ...(await Promise.all(batch.map(async (one) => ({ path: one.path, ...(await statusOf(context, one)) })))),
    );
  }
  return reports;
}

export const fixStatusOf = ({ key }: { key: string }, reports: readonly PatchReport[]): PatchStatus | undefined =>
  reports.find(({ path }) => /fix\.patch$/i.test(path) && bugKeysIn(path).has(key))?.status;
