import type { Environment } from "./context.ts";

const KEY_VARIABLES = ["OPENAI_API_KEY", "ANTHROPIC_API_KEY", "PHOENIX_API_KEY"];
// Local model servers take placeholders such as "x" or "none", which also occur in ordinary text.
const SHORTEST_KEY = 8;

/** Removes the environment's API keys from text that is about to be shown or stored. */
export function redactKeys(text: string, env: Environment): string {
  return KEY_VARIABLES.reduce((redacted, name) => {
    const key = env[name];
    return key && key.length >= SHORTEST_KEY ? redacted.replaceAll(key, `[${name}]`) : redacted;
  }, text);
}
