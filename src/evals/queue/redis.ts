import type * as BullMq from "bullmq";
import type * as IoRedis from "ioredis";
import type { Environment } from "../../base/call/context.ts";
import { errorMessage, Failure } from "../../base/errors/failure.ts";
import { requireOptional } from "../../base/package/optional.ts";

const CONNECT_TIMEOUT_MS = 5000;

export const bullMq = (): typeof BullMq => requireOptional<typeof BullMq>("bullmq");

function urlIn(env: Environment): URL {
  const given = env.PLUMBLINE_REDIS_URL?.trim() ?? "";
  if (/^rediss?:\/\/./.test(given) && URL.canParse(given)) return new URL(given);
  throw new Failure(
    "no_redis",
    `A queue needs PLUMBLINE_REDIS_URL, which is ${given ? "not a redis:// or rediss:// URL" : "not set"}.`,
    "Set it to the same Redis here and for each worker, or leave out queue to run on this machine.",
  );
}

/** It names the host alone, since the URL may hold a password. */
export const redisFailure = (env: Environment, error: unknown): Failure =>
  new Failure(
    "redis_failed",
    `Redis at ${urlIn(env).host} failed: ${errorMessage(error)}`,
    "Check PLUMBLINE_REDIS_URL.",
  );

/** The first connection must succeed. Later, a command waits through `retries` reconnections, or for ever with null. */
export async function connectRedis(env: Environment, retries: number | null): Promise<IoRedis.Redis> {
  const { href } = urlIn(env);
  const { Redis } = requireOptional<typeof IoRedis>("ioredis");
  const redis = new Redis(href, { lazyConnect: true, maxRetriesPerRequest: retries, retryStrategy: () => 500 });
  let cause: unknown;
  redis.on("error", (error) => {
    cause ??= error;
  });
  const timer = setTimeout(() => redis.disconnect(), CONNECT_TIMEOUT_MS);
  try {
    await redis.connect();
    await redis.ping();
    return redis;
  } catch (error) {
    redis.disconnect();
    throw redisFailure(env, cause ?? error);
  } finally {
    clearTimeout(timer);
  }
}
