import { resolve } from "node:path";
import { isObject, type JsonObject } from "../../base/data/json.ts";
import { errorMessage } from "../../base/errors/failure.ts";
import { namedRoot } from "../../base/workspace/root.ts";
import { Workspace } from "../../base/workspace/workspace.ts";
import type { Engine } from "../engine/engine.ts";
import { PoliciesInForce } from "../engine/in-force.ts";
import { explain } from "../engine/verdict.ts";
import { validateData, validateText } from "../files/validate.ts";
import type { Verdict } from "../model/types.ts";
import { Enforcer } from "./enforcer.ts";
import {
  type GovernOptions,
  type Policy,
  PolicyError,
  type PolicyOptions,
  type PolicySource,
} from "./library-types.ts";
import type { Attempt } from "./log-decision.ts";
import { plainData } from "./plain-data.ts";

const DEFAULT_AGENT = "library";
const REREAD_MS = 1000;

export class LoadedPolicy implements Policy {
  readonly enforcer: Enforcer;
  readonly #previewer: Enforcer;
  #engine: Engine;
  #readAt = Date.now();

  constructor(sources: readonly PolicySource[], { root, env = process.env }: PolicyOptions) {
    const workspace = new Workspace(namedRoot(root, env, process.cwd()) ?? process.cwd());
    const governance = sources.filter((source) => typeof source === "string").map((path) => resolve(root ?? ".", path));
    const objects = sources.filter((source) => typeof source !== "string").map((data) => validateData(data, "policy"));
    const policies = new PoliciesInForce({ workspace, env, governance }, validateText);
    this.enforcer = new Enforcer(policies.context, () => policies.engine({ objects }));
    this.#previewer = new Enforcer(policies.context, () => this.#recentEngine());
    this.#engine = this.enforcer.engine();
    // Wrapping a function in no policy at all is a mistake, and a silent one.
    if (this.#engine.layers.length === 0) throw new Error(`There is no governance-policy.yaml in ${workspace.root}.`);
  }

  check(tool: string, args?: JsonObject, agent = DEFAULT_AGENT): Verdict {
    return this.#previewer.preview({ tool, arguments: args }, agent);
  }

  checkText(text: string): Verdict {
    return this.#previewer.preview({ text }, DEFAULT_AGENT);
  }

  close(): void {
    this.enforcer.context.workspace.close();
  }

  /** Reading the files takes many times as long as a decision. */
  #recentEngine(): Engine {
    if (Date.now() - this.#readAt > REREAD_MS) [this.#engine, this.#readAt] = [this.enforcer.engine(), Date.now()];
    return this.#engine;
  }
}

export function governed<Args extends unknown[], Result>(
  { enforcer }: LoadedPolicy,
  fn: (...args: Args) => Result,
  options: GovernOptions<Args>,
): (...args: Args) => Promise<Awaited<Result>> {
  const { name: tool = fn.name, agent = DEFAULT_AGENT, request, approve } = options;
  if (!tool) throw new TypeError("The function has no name. Give the tool one: govern(policy, fn, { name }).");

  function attemptOf(args: Args): Attempt {
    const data = plainData(
      options.arguments?.(...args) ?? (args.length === 1 && isObject(args[0]) ? args[0] : { args }),
    );
    const id = typeof request === "function" ? request(...args) : request;
    return {
      call: { tool, arguments: isObject(data) ? data : { args: [data] } },
      agent,
      via: "library",
      request: id === undefined ? { id: `library:${agent}`, burst: true } : { id },
    };
  }

  async function guarded(this: unknown, ...args: Args): Promise<Awaited<Result>> {
    const attempt = attemptOf(args);
    const question = approve && enforcer.questionFor(attempt);
    const answer = approve && question ? (await approve(question)) === true : undefined;
    const verdict = enforcer.decide({ ...attempt, answer });
    if (verdict.decision !== "allow") throw new PolicyError(explain(verdict), verdict);
    const startedAt = performance.now();
    let failure: string | undefined;
    try {
      return await fn.apply(this, args);
    } catch (error) {
      failure = errorMessage(error);
      throw error;
    } finally {
      const fault = enforcer.observe(attempt, verdict, startedAt, failure);
      if (fault) process.emitWarning(fault);
    }
  }
  return Object.defineProperties(guarded, { name: { value: tool }, length: { value: fn.length } });
}
