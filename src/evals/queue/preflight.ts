import type { Context } from "../../base/call/context.ts";
import { isBuiltInCheck, openCheck } from "../evaluators/code.ts";
import type { Plan } from "../plan/types.ts";
import { authorizePlan } from "../worker/local.ts";
import { queueName } from "./messages.ts";
import { bullMq, connectRedis } from "./redis.ts";

/** Refuses what would fail on any worker. Keys and programs are not asked for, since only the workers need them. */
export async function checkQueuedPlan(context: Context, plan: Plan): Promise<void> {
  queueName(plan.queue ?? true);
  for (const evaluator of plan.evaluators) if (isBuiltInCheck(evaluator)) await openCheck(evaluator);
  bullMq();
  (await connectRedis(context.env, 0)).disconnect();
  await authorizePlan(context, plan);
}
