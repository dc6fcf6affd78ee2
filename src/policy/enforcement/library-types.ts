import type { Verdict } from "../model/types.ts";

/** A policy file's path, or its keys as an object. */
export type PolicySource = string | Record<string, unknown>;

export interface PolicyOptions {
  /** The workspace, which holds `governance-policy.yaml` and the log. Default: `PLUMBLINE_ROOT`, else the working directory. */
  root?: string;
  /** Default: `process.env`. */
  env?: Record<string, string | undefined>;
}

export interface Policy {
  /** What the policy says to a call. Nothing is counted or recorded. */
  check(tool: string, args?: Record<string, unknown>, agent?: string): Verdict;
  /** What the policy says to a prompt or a fetched text. Nothing is recorded. */
  checkText(text: string): Verdict;
  /** Closes the log's database. It opens again if need be. */
  close(): void;
}

export interface GovernOptions<Args extends unknown[]> {
  /** The tool's name. Default: the function's. */
  name?: string;
  /** Whose trust the outcomes count for. Default: `library`. */
  agent?: string;
  /** What `max_calls_per_request` counts by. Default: a burst of calls with no pause of a minute. */
  request?: string | ((...args: Args) => string);
  /** The arguments as the policy should see them. Default: a lone object as it is, anything else under `args`. */
  arguments?: (...args: Args) => Record<string, unknown>;
  /** Puts a review to a person. Without it, a review throws with an id for `plumbline policy approve`. */
  approve?: (question: string) => boolean | Promise<boolean>;
}

/** Thrown in place of a call that was not allowed. */
export class PolicyError extends Error implements Verdict {
  override readonly name = "PolicyError";
  readonly decision: Verdict["decision"];
  readonly reasons: Verdict["reasons"];
  readonly signals: Verdict["signals"];
  readonly approval?: string;

  constructor(message: string, verdict: Verdict) {
    super(message);
    this.decision = verdict.decision;
    this.reasons = verdict.reasons;
    this.signals = verdict.signals;
    this.approval = verdict.approval;
  }
}
