import type { Context } from "../../base/call/context.ts";
import { quoteCommand } from "../../base/commands/quote.ts";
import { invalidArgument } from "../../base/errors/failure.ts";
import type { Workspace } from "../../base/workspace/workspace.ts";
import { PoliciesInForce } from "../engine/in-force.ts";
import { reasonLine } from "../engine/verdict.ts";
import { validateText } from "../files/validate.ts";
import type { Call, Decision, Verdict } from "../model/types.ts";
import { Enforcer } from "./enforcer.ts";

const kept = new WeakMap<Workspace, PoliciesInForce>();

export function policiesOf({ workspace, env, governance }: Context): PoliciesInForce {
  const policies = kept.get(workspace) ?? new PoliciesInForce({ workspace, env, governance }, validateText);
  kept.set(workspace, policies);
  return policies;
}

export interface CheckRequest extends Call {
  agent?: string;
  request?: string;
  policies?: string[];
}

/** Judges and records a call that an agent describes. */
export async function checkCall(
  { agent, request, policies = [], ...call }: CheckRequest,
  context: Context,
): Promise<Verdict> {
  if (call.tool === undefined && (call.text === undefined || call.arguments))
    throw invalidArgument("Give tool, with its arguments, or text.");
  const added = policies.map((path) => context.workspace.readPath(path));
  const enforcer = new Enforcer(context, () => policiesOf(context).engine({ added }));
  const attempt = {
    call,
    agent: agent ?? context.caller,
    via: "check",
    request: request ? { id: request } : undefined,
  };
  // A person at the command line wants to see the decision, not to be asked for it.
  const question = context.caller === "cli" ? undefined : enforcer.questionFor(attempt);
  return enforcer.decide({ ...attempt, answer: question === undefined ? undefined : await context.ask(question) });
}

/** Applies the rules to a command that one of Plumbline's own tools is about to run. */
export function judgeOwnCommand(command: readonly string[], context: Context): { decision: Decision; reason: string } {
  const call = { tool: "shell", arguments: { command: quoteCommand(command) } };
  const enforcer = new Enforcer(context, () => policiesOf(context).engine());
  const { decision, reasons } = enforcer.preview(call, context.caller, true);
  return { decision, reason: reasons.slice(0, 1).map(reasonLine).join() };
}
