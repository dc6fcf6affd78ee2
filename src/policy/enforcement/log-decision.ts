import { toFailure } from "../../base/errors/failure.ts";
import type { PolicyContext } from "../engine/in-force.ts";
import { failClosed } from "../engine/verdict.ts";
import type { Call, Verdict } from "../model/types.ts";
import { ACTION_OF, append, type Details, TEXT } from "../store/audit.ts";
import type { RequestKey } from "../store/call-counts.ts";
import type { HookFiring } from "../store/duplicate-hooks.ts";
import { Redactor } from "../store/redact.ts";
import { type Store, storeOf } from "../store/store.ts";

export const LONGEST_LOGGED_TEXT = 4000;

/** A call as it arrives at an enforcement point. */
export interface Attempt {
  call: Call;
  agent: string;
  via: string;
  request?: RequestKey;
  /** True when the host puts a review to the person itself. Otherwise a review gets an approval id. */
  hostAsks?: boolean;
  /** What the person said to this call. */
  answer?: boolean;
  firing?: HookFiring;
}

export function logDecision(
  store: Store,
  redactor: Redactor,
  attempt: Attempt,
  verdict: Verdict,
  more: Partial<Details> = {},
): void {
  const { tool = TEXT, arguments: args, text, folders, hyphenated } = attempt.call;
  const { decision, reasons, signals } = verdict;
  const [{ policy = "", rule = "" } = {}] = reasons;
  const details: Details = {
    via: attempt.via,
    rule,
    arguments: redactor.value(args) as Call["arguments"],
    text: text && redactor.text(text),
    partial: redactor.altered || undefined,
    folders,
    hyphenated,
    ...more,
  };
  // A blocked pattern's message quotes the pattern, which is no secret and may look like one.
  if (rule !== "default")
    details.reasons = reasons.map((reason) =>
      reason.rule === "blocked_patterns" ? reason : { ...reason, message: redactor.text(reason.message) },
    );
  if (signals.length > 0)
    details.signals = signals.map((found) => ({ ...found, evidence: redactor.text(found.evidence) }));
  append(store, { agent_id: attempt.agent, tool, action: ACTION_OF[decision], policy }, details);
}

/** Denies a call that could not be judged, and records that if the store still works. */
export function recordRefusal({ workspace, env }: PolicyContext, attempt: Attempt, error: unknown): Verdict {
  const verdict = failClosed(error);
  if (toFailure(error).code === "store_busy") return verdict;
  try {
    const store = storeOf(workspace);
    store.write(() => logDecision(store, new Redactor(env, LONGEST_LOGGED_TEXT), attempt, verdict));
  } catch {
    // The denial stands, and its reason already names a fault to mend.
  }
  return verdict;
}
