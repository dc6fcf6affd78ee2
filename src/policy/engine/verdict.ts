import { toFailure } from "../../base/errors/failure.ts";
import { BrokenPolicy } from "../files/broken-policy.ts";
import type { Layer } from "../files/load.ts";
import type { Decision, Effect, Reason, Signal, Verdict } from "../model/types.ts";

const MOST_REASONS = 10;
const TOO_SLOW = "The call is too large, or a pattern of the policy backtracks, as (a+)+ does.";

/** A rule that fired. */
export interface Violation extends Reason {
  effect: Effect;
  /** False for a policy at level `open`, which only records. */
  enforced: boolean;
  /** What a blocked pattern found, so that the log can leave it out. */
  matched?: string[];
}

export const violationOf = (
  { definition, preset }: Layer,
  rule: string,
  effect: Effect,
  message: string,
): Violation => ({
  policy: definition.name,
  rule: preset ? `${preset}/${rule}` : rule,
  message,
  effect,
  enforced: definition.level !== "open",
});

const weightOf = ({ effect, enforced }: Violation): number => (!enforced ? 0 : effect === "deny" ? 2 : 1);

export function decisionOf(violations: readonly Violation[]): Decision {
  let weight = 0;
  for (const violation of violations) weight = Math.max(weight, weightOf(violation));
  return weight === 2 ? "deny" : weight === 1 ? "review" : "allow";
}

function reasonOf({ policy, rule, message, effect, enforced }: Violation): Reason {
  return { policy, rule, message: enforced ? message : `Only recorded, at level open; would ${effect}. ${message}` };
}

function allowedBy(layers: readonly Layer[]): Reason {
  const policy = layers[0]?.definition.name;
  if (!policy) return { policy: "none", rule: "default", message: "No policy is in force." };
  return { policy, rule: "default", message: "No rule objects." };
}

/** Deny beats review, and review beats allow. */
export function verdictOf(layers: readonly Layer[], violations: readonly Violation[], signals: Signal[]): Verdict {
  if (violations.length === 0) return { decision: "allow", reasons: [allowedBy(layers)], signals };
  const ranked = violations.length > 1 ? violations.toSorted((a, b) => weightOf(b) - weightOf(a)) : violations;
  return { decision: decisionOf(violations), reasons: ranked.slice(0, MOST_REASONS).map(reasonOf), signals };
}

export const FAIL_CLOSED = "fail_closed";

/** Whatever keeps a call from being judged or recorded denies it. */
export function failClosed(error: unknown): Verdict {
  const { message, hint, code } = toFailure(error);
  const policy = (error instanceof BrokenPolicy && error.problems[0]?.file) || "plumbline";
  const advice = code === "pattern_timeout" ? TOO_SLOW : code === "internal" ? undefined : hint;
  const reason = { policy, rule: FAIL_CLOSED, message: [message, advice].filter(Boolean).join(" ") };
  return { decision: "deny", reasons: [reason], signals: [] };
}

export const reasonLine = ({ policy, rule, message }: Reason): string =>
  `Policy "${policy}", rule "${rule}": ${message}`;

/** A verdict in words, for a model or a person who sees nothing else. */
export function explain({ decision, reasons, approval }: Verdict): string {
  const why = reasons.slice(0, 3).map(reasonLine);
  const lead = { allow: "Allowed by Plumbline.", deny: "Denied by Plumbline.", review: "Plumbline asks for review." };
  const how = `A person can run "plumbline policy approve ${approval}" at a terminal in this workspace; then repeat exactly this call.`;
  return [lead[decision], ...why, ...(approval ? [how] : [])].join("\n");
}
