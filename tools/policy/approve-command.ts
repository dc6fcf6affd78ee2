import type { Context } from "../../src/base/call/context.ts";
import { Failure } from "../../src/base/errors/failure.ts";
import { plural } from "../../src/base/text/wording.ts";
import type { Io } from "../../src/host/program.ts";
import { print } from "../../src/host/terminal/terminal.ts";
import { answerApproval, waitingApprovals } from "../../src/policy/store/approvals.ts";
import { storeOf } from "../../src/policy/store/store.ts";

/** `plumbline policy approve`. An agent's shell has no terminal, so this is the person's own answer. */
export async function approve(id: string | undefined, context: Context, io: Io): Promise<number> {
  if (!io.stdin.isTTY || !io.stderr.isTTY)
    throw new Failure(
      "needs_terminal",
      "Approving needs a person at a terminal.",
      "Run this command yourself, not through an agent or a pipe.",
    );
  const store = storeOf(context.workspace);
  const waiting = waitingApprovals(store).filter((approval) => id === undefined || approval.id === id);
  if (id !== undefined && waiting.length === 0) {
    const message = `No call waits under the id ${id} in ${context.workspace.root}.`;
    throw new Failure(
      "not_found",
      message,
      "It may have expired or been answered. Without an id, all that wait are shown.",
    );
  }
  if (waiting.length === 0) await print(io, "No call waits for approval.\n");

  let allApproved = true;
  for (const approval of waiting) {
    const granted = (await context.ask(`\n${approval.question}\nApprove ${approval.id} for one call?`)) === true;
    const inTime = answerApproval(store, approval, granted);
    const minutes = plural(Math.ceil(approval.lifetime_ms / 60_000), "minute");
    const outcome = inTime ? `Approved for one call within ${minutes}.` : "Too late: the request has expired.";
    await print(io, `${granted ? outcome : "Declined."}\n`);
    allApproved &&= granted && inTime;
  }
  return allApproved ? 0 : 1;
}
