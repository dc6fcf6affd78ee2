import type { Environment } from "../../base/call/context.ts";
import { redactKeys } from "../../base/call/keys.ts";
import { toFailure } from "../../base/errors/failure.ts";
import { clip } from "../../base/text/wording.ts";

/** JSON for a caller. Bigints become decimal strings, which every client reads exactly, and keys are removed. */
export function toJson(value: unknown, env: Environment): string {
  const text = JSON.stringify(value, (_key, item: unknown) => (typeof item === "bigint" ? String(item) : item));
  return redactKeys(text ?? "null", env);
}

/** The one shape in which errors reach a caller. The stack goes to `log`, and only when asked for. */
export function errorBody(error: unknown, env: Environment, log: { write(text: string): unknown }) {
  if (env.PLUMBLINE_DEBUG && error instanceof Error) log.write(`${redactKeys(error.stack ?? "", env)}\n`);
  const { code, message, hint } = toFailure(error);
  const tidy = (text: string): string => clip(redactKeys(text, env), 2000);
  return { error: { code, message: tidy(message), hint: hint && tidy(hint) } };
}
