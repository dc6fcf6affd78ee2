import type { Context } from "../../base/call/context.ts";
import type { Plan } from "../plan/types.ts";
import { commandsOf } from "../programs/commands.ts";
import { replyCache } from "../store/outcomes.ts";
import { openEvalStore } from "../store/schema.ts";
import type { RunControl } from "./control.ts";
import { RowWorker } from "./row-worker.ts";

export async function authorizePlan(context: Context, plan: Plan): Promise<void> {
  const commands = commandsOf(context.workspace, plan);
  if (commands.length > 0) await context.authorizeCommands(commands);
}

/** Readies this machine to do a plan's rows. It refuses what cannot run here before it asks for consent. */
export async function openLocally(context: Context, plan: Plan, control: RunControl): Promise<RowWorker> {
  const { workspace, env } = context;
  const cache = plan.cache ? replyCache(() => openEvalStore(workspace), env) : undefined;
  const worker = await RowWorker.open(plan, { workspace, env, signal: control.aborted, cache });
  await authorizePlan(context, plan);
  return worker;
}
