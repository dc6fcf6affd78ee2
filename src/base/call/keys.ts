import type { Environment } from "./context.ts";

const KEY_VARIABLES = [
  "OPENAI_API_KEY",
  "ANTHROPIC_API_KEY",
  "PHOENIX_API_KEY",
  "GH_TOKEN",
  "GITHUB_TOKEN",
  "GH_ENTERPRISE_TOKEN",
  "GITHUB_ENTERPRISE_TOKEN",
  "AZURE_DEVOPS_EXT_PAT",
  "SYSTEM_ACCESSTOKEN",
];
// Local model servers take placeholders such as "x" or "none", which also occur in ordinary text.
const SHORTEST_KEY = 8;

/** `redactKeys` for many texts. It looks the keys up once, since each read of `process.env` is slow. */
export function keyRedactor(env: Environment): (text: string) => string {
  const keys = KEY_VARIABLES.map((name) => ({ name, key: env[name] ?? "" }));
  const secret = keys.filter(({ key }) => key.length >= SHORTEST_KEY);
  return (text) => secret.reduce((redacted, { name, key }) => redacted.replaceAll(key, `[${name}]`), text);
}

/** Removes the environment's API keys from text that is about to be shown or stored. */
export const redactKeys = (text: string, env: Environment): string => keyRedactor(env)(text);

/** The environment for a program that has no use for the keys. */
export const withoutKeys = (env: Environment): Environment =>
  Object.fromEntries(Object.entries(env).filter(([name]) => !KEY_VARIABLES.includes(name)));
