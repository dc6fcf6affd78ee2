import { governed, LoadedPolicy } from "../../src/policy/enforcement/library.ts";
import type { GovernOptions, Policy, PolicyOptions, PolicySource } from "../../src/policy/enforcement/library-types.ts";

export { PolicyError } from "../../src/policy/enforcement/library-types.ts";
export type { Decision, Reason, Signal, Verdict } from "../../src/policy/model/types.ts";
export type { GovernOptions, Policy, PolicyOptions, PolicySource };

/**
 * Loads the user's and the workspace's policies, and any given here, which can only tighten them.
 * Throws if one is broken or if there is none.
 */
export function loadPolicy(sources: PolicySource | PolicySource[] = [], options: PolicyOptions = {}): Policy {
  return new LoadedPolicy(Array.isArray(sources) ? sources : [sources], options);
}

/** Wraps a tool function. A call that the policy does not allow rejects with a `PolicyError` and never runs. */
export function govern<Args extends unknown[], Result>(
  policy: Policy | PolicySource,
  fn: (...args: Args) => Result,
  options: GovernOptions<Args> = {},
): (...args: Args) => Promise<Awaited<Result>> {
  return governed(
    policy instanceof LoadedPolicy ? policy : new LoadedPolicy([policy as PolicySource], {}),
    fn,
    options,
  );
}
