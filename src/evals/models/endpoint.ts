import type { Environment } from "../../base/call/context.ts";
import { Failure, invalidArgument } from "../../base/errors/failure.ts";
import { plainFetch } from "./plain-fetch.ts";
import type { Connection, Provider } from "./provider.ts";

interface Vendor {
  /** Of its environment variables. */
  prefix: string;
  defaultUrl: string;
  load(): Promise<{ openProvider(connection: Connection, env: Environment): Provider }>;
}

const VENDORS: Record<string, Vendor> = {
  openai: { prefix: "OPENAI", defaultUrl: "https://api.openai.com/v1", load: () => import("./openai.ts") },
  anthropic: { prefix: "ANTHROPIC", defaultUrl: "https://api.anthropic.com", load: () => import("./anthropic.ts") },
};
// The SDKs insist on a key, though a local server needs none.
const NO_KEY = "none";

export interface Endpoint {
  /** As the caller wrote it, such as `openai:gpt-5-mini`. */
  model: string;
  name: string;
  url: string;
  prefix: string;
  provider: Provider;
}

/** The address and the key come from the environment only, so no argument can send a key elsewhere. */
export async function openEndpoint(model: string, env: Environment, timeoutMs: number): Promise<Endpoint> {
  const [, vendorName = "", name = ""] = /^(openai|anthropic):(.+)$/.exec(model) ?? [];
  const vendor = VENDORS[vendorName];
  if (!vendor)
    throw invalidArgument(
      `Expected a model such as openai:NAME or anthropic:NAME, got ${JSON.stringify(model)}.`,
      "openai: reaches any compatible server through OPENAI_BASE_URL. A judge also takes agent.",
    );
  const { prefix } = vendor;
  const [givenUrl, key] = [env[`${prefix}_BASE_URL`]?.trim(), env[`${prefix}_API_KEY`]?.trim()];
  if (!givenUrl && !key)
    throw new Failure(
      "missing_key",
      `${model} needs ${prefix}_API_KEY, or ${prefix}_BASE_URL for a local server, and neither is set.`,
      "Set one in Plumbline's environment. A judge with the model agent needs no key.",
    );
  const url = givenUrl || vendor.defaultUrl;
  if (!/^https?:\/\//i.test(url) || !URL.canParse(url))
    throw new Failure("bad_endpoint", `${prefix}_BASE_URL must be a URL that starts with http:// or https://.`);
  const connection: Connection = {
    baseURL: url,
    apiKey: key || NO_KEY,
    maxRetries: 0,
    timeout: timeoutMs,
    logLevel: "off",
    fetch: plainFetch,
  };
  return { model, name, url, prefix, provider: (await vendor.load()).openProvider(connection, env) };
}
