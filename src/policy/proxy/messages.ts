import { isObject, type JsonObject } from "../../base/data/json.ts";
import { objectOf } from "../../base/data/values.ts";

const META = "io.modelcontextprotocol/";

export interface Client {
  name?: string;
  canAsk: boolean;
  /** True in the 2026 era, where a client describes itself in each request and a server sends no requests. */
  stateless: boolean;
}

export function clientFrom(info: JsonObject, capabilities: JsonObject, stateless: boolean): Client {
  const { elicitation } = capabilities;
  const canAsk = isObject(elicitation) && (elicitation.form !== undefined || elicitation.url === undefined);
  return { name: typeof info.name === "string" ? info.name : undefined, canAsk, stateless };
}

/** The client as a 2026 request describes it. */
export function statedClient(params: JsonObject): Client | undefined {
  const meta = objectOf(params._meta);
  if (!(`${META}protocolVersion` in meta)) return undefined;
  return clientFrom(objectOf(meta[`${META}clientInfo`]), objectOf(meta[`${META}clientCapabilities`]), true);
}

export const elicitation = (message: string): JsonObject => ({
  method: "elicitation/create",
  params: {
    message,
    requestedSchema: { type: "object", properties: { allow: { type: "boolean", title: "Allow", default: true } } },
  },
});

/** Undefined when the client gave no answer. */
export function answerOf(result: unknown): boolean | undefined {
  if (!isObject(result) || typeof result.action !== "string") return undefined;
  return result.action === "accept" && objectOf(result.content).allow !== false;
}

export const errorResult = (text: string, { stateless }: Client): JsonObject => ({
  ...(stateless && { resultType: "complete" }),
  isError: true,
  content: [{ type: "text", text }],
});

/** What went wrong with a call, if its response says that anything did. */
export function failureIn(response: JsonObject): string | undefined {
  if (response.error !== undefined) return String(objectOf(response.error).message);
  const { isError, content } = objectOf(response.result);
  return isError === true
    ? String((Array.isArray(content) && content[0]?.text) || "The tool reported an error.")
    : undefined;
}
