import { basename } from "node:path";
import { isObject, type JsonObject } from "../../base/data/json.ts";
import { packageVersion } from "../../base/package/files.ts";
import type { RunFolder } from "../documents/folder.ts";
import { idKey, idsIn } from "../documents/ids.ts";
import { bugsOf, type Entry, fileOfBug } from "../run/records.ts";
import { type Proof, proofOf } from "./receipts.ts";

export const TDD_RESULTS = "results/tdd-results.json";

const PHASE_WORDS = { failed: "fail", passed: "pass", broken: "error", no_runner: "error" } as const;

export function summaryOf(bugs: readonly { verdict?: unknown }[]) {
  const count = (wanted: string): number => bugs.filter(({ verdict }) => verdict === wanted).length;
  return {
    total: bugs.length,
    verified: count("TDD verified"),
    confirmed_open: count("confirmed open"),
    red_failed: count("red failed"),
    green_failed: count("green failed"),
  };
}

function resultOf(folder: RunFolder, bug: Entry, proof: Proof): JsonObject {
  return {
    id: bug.id,
    requirement: idsIn(bug.text, "REQ")[0] ?? "",
    red_phase: PHASE_WORDS[proof.red.outcome],
    green_phase: proof.green ? PHASE_WORDS[proof.green.outcome] : "skipped",
    verdict: proof.verdict,
    fix_patch_present: proof.fix_patch_sha256 !== undefined,
    writeup_path: folder.path(fileOfBug(folder, bug, "writeups", /\.md$/) ?? `writeups/${bug.id}.md`),
    notes: proof.reason,
  };
}

/** Writes each proven bug's entry from its receipt. The entries of other bugs stay as they were. */
export async function writeTddResults(folder: RunFolder): Promise<void> {
  const earlier = folder.json(TDD_RESULTS)?.value;
  const listed = isObject(earlier) && Array.isArray(earlier.bugs) ? earlier.bugs.filter(isObject) : [];
  const entries = new Map(listed.map((entry) => [idKey(String(entry.id ?? entry.bug_id)), entry]));

  for (const bug of bugsOf(folder)) {
    const { proof } = proofOf(folder, bug);
    if (proof) entries.set(bug.key, resultOf(folder, bug, proof));
  }
  const bugs = [...entries].sort(([a], [b]) => a.localeCompare(b, "en", { numeric: true })).map(([, entry]) => entry);
  const results = {
    schema_version: "1.1",
    skill_version: packageVersion(),
    date: new Date().toISOString().slice(0, 10),
    project: basename(folder.workspace.root),
    bugs,
    summary: summaryOf(bugs),
  };
  await folder.write(TDD_RESULTS, `${JSON.stringify(results, null, 2)}\n`);
}
