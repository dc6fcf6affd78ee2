import type { Context } from "../../base/call/context.ts";
import type { Engine } from "../engine/engine.ts";
import { FAIL_CLOSED, failClosed, verdictOf } from "../engine/objection.ts";
import { type Details, detailsOf, type Row, Selection, TEXT } from "../ledger/audit.ts";
import { storeOf } from "../ledger/store.ts";
import { INITIAL_TRUST } from "../ledger/trust.ts";
import type { Call, Decision, Verdict } from "../types.ts";
import { callLine } from "./cases.ts";

const MOST_LISTED = 10_000;
const DECISION_OF: Partial<Record<string, Decision>> = { allowed: "allow", denied: "deny", review: "review" };

export interface Change {
  entry: number;
  timestamp: number;
  agent_id: string;
  tool: string;
  call: string;
  was: Decision;
  now: Decision;
  policy: string;
  rule: string;
  /** True when the log holds only a redacted or shortened form of the call. */
  approximate?: boolean;
}

/** What the policy said at the time, for an entry that is a policy's decision. */
const decisionIn = (row: Row, { via, rule, judged }: Details): Decision | undefined =>
  via === "terminal" || rule === FAIL_CLOSED ? undefined : (judged ?? DECISION_OF[row.action]);

/** The log leaves out the secret that a pattern found, so the same pattern is taken to find it still. */
function isStillBlocked({ partial, reasons = [] }: Details, { layers }: Engine): boolean {
  const patterns = layers.flatMap(({ definition }) => (definition.level === "open" ? [] : definition.blocked_patterns));
  const blocks = (message: string): boolean => patterns.some((pattern) => message.endsWith(` pattern ${pattern}`));
  return partial === true && reasons.some(({ rule, message }) => rule === "blocked_patterns" && blocks(message));
}

/** Judges every logged call again, counting each request afresh, and gives those that would now go otherwise. */
export async function replayLog(
  engine: Engine,
  context: Context,
): Promise<{ replayed: number; total: number; changed: Change[] }> {
  const log = new Selection(storeOf(context.workspace));
  const counts = new Map<string, number>();
  function judgeAgain(call: Call, { request, trust = INITIAL_TRUST, via }: Details, row: Row): Verdict {
    try {
      const { objections, signals } = engine.judge(call, trust);
      const place = request === undefined ? 0 : (counts.get(request) ?? 0) + 1;
      const verdict = verdictOf(engine.layers, [...objections, ...engine.overLimit(place)], signals);
      const wentOn = row.action === "allowed" || (via === "hook" && !detailsOf(row).approval);
      if (request !== undefined && (verdict.decision === "allow" || (verdict.decision === "review" && wentOn)))
        counts.set(request, place);
      return verdict;
    } catch (error) {
      return failClosed(error);
    }
  }

  const result = { replayed: 0, total: 0, changed: [] as Change[] };
  for (const row of log.rows()) {
    context.progress(row.entry, log.lastEntry, "replaying");
    await context.breathe();
    const details = detailsOf(row);
    const was = decisionIn(row, details);
    if (!was) continue;
    result.replayed++;
    const call = { ...details, tool: row.tool === TEXT ? undefined : row.tool };
    const { decision, reasons } = judgeAgain(call, details, row);
    const blocked = decision !== "deny" && isStillBlocked(details, engine);
    const now = blocked ? "deny" : decision;
    if (now === was || result.total++ >= MOST_LISTED) continue;
    const { policy = "", rule = "" } = (blocked ? details.reasons : reasons)?.[0] ?? {};
    const { entry, agent_id, tool } = row;
    const timestamp = row.time_ms / 1000;
    result.changed.push({
      entry,
      timestamp,
      agent_id,
      tool,
      call: callLine(call),
      was,
      now,
      policy,
      rule,
      approximate: details.partial,
    });
  }
  return result;
}
