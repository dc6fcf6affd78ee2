import { fileURLToPath } from "node:url";
import {
  CLIENT_CAPABILITIES_META_KEY,
  CLIENT_INFO_META_KEY,
  type ClientCapabilities,
  type Implementation,
  inputRequired,
  type Server,
  type ServerContext,
} from "@modelcontextprotocol/server";
import { InputNeeded } from "./elicitation.ts";

const ROOTS_TIMEOUT_MS = 3000;

export interface Client {
  name: string;
  canAsk: boolean;
  /** The client's first root that is a local folder. */
  firstRoot(): Promise<string | undefined>;
}

function firstFolder(answer: unknown): string | undefined {
  const { roots } = (answer ?? {}) as { roots?: { uri?: string }[] };
  const uri = Array.isArray(roots) ? roots.find((root) => root?.uri?.startsWith("file:"))?.uri : undefined;
  return uri && fileURLToPath(uri);
}

/** A 2026 client describes itself in every request, and a 2025 client once, in `initialize`. */
export function clientOf(server: Server, { envelope, inputResponses }: ServerContext["mcpReq"]): Client {
  const stated = envelope as Record<string, unknown> | undefined;
  const perRequest = stated?.[CLIENT_CAPABILITIES_META_KEY] as ClientCapabilities | undefined;
  const { elicitation, roots } = perRequest ?? server.getClientCapabilities() ?? {};
  const info = (stated?.[CLIENT_INFO_META_KEY] as Implementation | undefined) ?? server.getClientVersion();
  return {
    name: info?.name || "mcp",
    canAsk: elicitation !== undefined && (elicitation.form !== undefined || elicitation.url === undefined),
    async firstRoot() {
      if (!roots) return undefined;
      if (!perRequest)
        return firstFolder(await server.listRoots(undefined, { timeout: ROOTS_TIMEOUT_MS }).catch(() => undefined));
      if (inputResponses?.roots) return firstFolder(inputResponses.roots);
      throw new InputNeeded(inputRequired({ inputRequests: { roots: inputRequired.listRoots() } }));
    },
  };
}
