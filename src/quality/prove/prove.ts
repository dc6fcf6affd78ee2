import type { Context } from "../../base/call/context.ts";
import { sha256 } from "../../base/data/sha256.ts";
import { Failure } from "../../base/errors/failure.ts";
import { withCopy } from "../../repository/test-runs/copy.ts";
import { DEFAULT_TIMEOUT_SECONDS } from "../../repository/test-runs/run-tests.ts";
import { RunFolder, withRunLock } from "../documents/folder.ts";
import { idKey } from "../documents/ids.ts";
import { patchesOfBug } from "../patches/patch.ts";
import { bugsOf, type Entry } from "../run/records.ts";
import type { LoggedRun } from "./logged-run.ts";
import { type Proof, type Verdict, writeReceipt } from "./receipts.ts";
import { RedGreen, withChanges } from "./red-green.ts";
import { writeTddResults } from "./tdd-results.ts";

export interface ProveRequest {
  bug: string;
  command: string[];
  timeout_seconds?: number;
}

const NEXT: Record<Verdict, string> = {
  "TDD verified": "Prove the next bug, or call quality_gate with phase 5.",
  "confirmed open": "Add a fix patch and prove it again, or go on with the bug left open.",
  "red failed": "Read the red log, then mend the regression patch or withdraw the bug.",
  "green failed": "Read the green log, then mend the fix patch.",
  deferred: "Install the test runner and prove it again; until then the gate warns.",
};

function findBug(folder: RunFolder, id: string): Entry {
  const bugs = bugsOf(folder);
  const bug = bugs.find(({ key }) => key === idKey(/^\d+$/.test(id) ? `BUG-${id}` : id));
  if (bug) return bug;
  const hint = bugs.length > 0 ? `It has ${bugs.map(({ id }) => id).join(", ")}.` : 'Add "### BUG-001: title" to it.';
  throw new Failure("not_found", `${folder.path("BUGS.md")} has no entry ${JSON.stringify(id)}.`, hint);
}

const stageOf = ({ kind, exitCode, log }: LoggedRun): Proof["red"] => ({
  outcome: kind,
  exit_code: exitCode,
  log_sha256: sha256(log),
});

/** Runs a bug's regression test without and with its fix, and records what happened. */
export async function proveBug(request: ProveRequest, context: Context) {
  const { command, timeout_seconds: timeoutSeconds = DEFAULT_TIMEOUT_SECONDS } = request;
  const folder = new RunFolder(context.workspace);
  const bug = findBug(folder, request.bug.trim());
  const patches = patchesOfBug(folder, bug);
  if (!patches.test) {
    const expected = folder.path(`patches/${bug.id}-regression-test.patch`);
    throw new Failure("not_found", `${expected} does not exist.`, "Save a diff that adds a failing test there.");
  }
  const test = await withChanges(context, patches.test);
  const fix = patches.fix && (await withChanges(context, patches.fix));
  await context.authorizeCommands([command]);
  const { verdict, reason, red, green } = await withCopy(context, (copy) =>
    new RedGreen(context, copy, { command, timeoutSeconds }, test).run(fix),
  );

  const name = (ending: string): string => `results/${bug.id}.${ending}`;
  const proof: Proof = {
    bug: bug.id,
    verdict,
    reason,
    command,
    test_patch_sha256: test.hash,
    fix_patch_sha256: fix?.hash,
    red: stageOf(red),
    green: green && stageOf(green),
  };
  await withRunLock(context.workspace, async () => {
    // The tests took a while, and other proofs may have been written since.
    const current = new RunFolder(context.workspace);
    await current.write(name("red.log"), red.log);
    await (green ? current.write(name("green.log"), green.log) : current.remove(name("green.log")));
    await writeReceipt(current, name("receipt.json"), proof);
    await writeTddResults(current);
  });
  return {
    ok: verdict === "TDD verified" || verdict === "confirmed open",
    bug: bug.id,
    verdict,
    reason,
    red: { exit_code: red.exitCode, log: folder.path(name("red.log")) },
    green: green && { exit_code: green.exitCode, log: folder.path(name("green.log")) },
    receipt: folder.path(name("receipt.json")),
    next: NEXT[verdict],
  };
}
