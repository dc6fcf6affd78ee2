import type { Context } from "../../base/call/context.ts";
import { quoteCommand } from "../../base/commands/quote.ts";
import { Failure } from "../../base/errors/failure.ts";
import { printable } from "../../base/text/printable.ts";

interface CommandVerdict {
  decision: "allow" | "deny" | "review";
  reason: string;
}

/** Applies the rules of the policy in force to a command that a tool wants to run. */
export type CommandJudge = (context: Context, command: readonly string[]) => Promise<CommandVerdict>;

export interface Permissions {
  exec: boolean;
  publish: boolean;
  /** The CLI line that makes the same call, for a refusal's hint. */
  equivalentCommand?(): string;
}

async function requireConsent(context: Context, action: string, flag: string, permissions: Permissions): Promise<void> {
  const answer = await context.ask(printable(`Allow Plumbline to ${action}`));
  if (answer) return;
  if (answer === false) throw new Failure("declined", `The person did not allow Plumbline to ${action}`);
  const line = permissions.equivalentCommand?.();
  const hint = `The person can start the server with ${flag}${line ? `, or run this themselves: ${line}` : "."}`;
  throw new Failure(
    "consent_required",
    `This client cannot ask the person, and Plumbline needs consent to ${action}`,
    hint,
  );
}

export async function authorizeCommands(
  context: Context,
  commands: readonly (readonly string[])[],
  permissions: Permissions,
  judgeCommand: CommandJudge | undefined,
): Promise<void> {
  for (const command of commands) {
    const verdict = await judgeCommand?.(context, command);
    if (!verdict || verdict.decision === "allow") continue;
    const line = quoteCommand(command);
    const question = printable(`The policy asks for review: ${verdict.reason}\nRun this?\n${line}`);
    if (verdict.decision === "review" && (await context.ask(question))) continue;
    const outcome = verdict.decision === "deny" ? "denies" : "needs a person's approval for";
    throw new Failure("policy_denied", `The policy in force ${outcome} ${line}: ${verdict.reason}`);
  }
  if (permissions.exec || commands.length === 0) return;
  const lines = [...new Set(commands.map(quoteCommand))].join("\n");
  await requireConsent(context, `run this in ${context.workspace.root}:\n${lines}`, "--allow-exec", permissions);
}

export async function authorizePublishing(context: Context, action: string, permissions: Permissions): Promise<void> {
  if (!permissions.publish) await requireConsent(context, action, "--allow-publish", permissions);
}
