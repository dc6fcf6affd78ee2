import { isObject, type JsonObject } from "../../base/data/json.ts";
import { editJson, parseConfig } from "../../base/data/json-edit.ts";
import type { ClientName, FileEdit } from "../program.ts";

interface ClientConfig {
  file: string;
  /** The key that holds the servers. */
  servers: string;
  /** Files and folders that show a workspace to use this client. */
  signs: readonly string[];
  /** Arguments that give the root to a server that the client may start elsewhere. */
  rootArguments: readonly string[];
}

const EDITOR_ROOT = ["--root", `\${workspaceFolder}`];

export const CLIENT_CONFIGS: Record<ClientName, ClientConfig> = {
  claude: {
    file: ".mcp.json",
    servers: "mcpServers",
    signs: [".mcp.json", "CLAUDE.md", ".claude/settings.json"],
    rootArguments: [],
  },
  copilot: { file: ".mcp.json", servers: "mcpServers", signs: [".github/copilot-instructions.md"], rootArguments: [] },
  vscode: { file: ".vscode/mcp.json", servers: "servers", signs: [".vscode"], rootArguments: EDITOR_ROOT },
  cursor: { file: ".cursor/mcp.json", servers: "mcpServers", signs: [".cursor"], rootArguments: EDITOR_ROOT },
};

export function serverEntry(client: ClientName, text: string): JsonObject | undefined {
  const { file, servers } = CLIENT_CONFIGS[client];
  const all = parseConfig(text, file)[servers];
  return isObject(all) && isObject(all.plumbline) ? all.plumbline : undefined;
}

/** The flags that a person gave the server, which stand after `serve`. */
function serverFlags(entry: JsonObject | undefined): string[] | undefined {
  const args = Array.isArray(entry?.args) ? entry.args.map(String) : undefined;
  const start = args?.findIndex((word) => word.startsWith("--")) ?? -1;
  return args && start >= 0 ? args.slice(Math.max(start, args.indexOf("serve") + 1)) : args && [];
}

/** Adds the server, or points its entry at this copy. Other servers, comments, `env` and earlier flags stay. */
export function configEdit(client: ClientName, launch: readonly string[], flags: readonly string[][]): FileEdit {
  const { file, servers, rootArguments } = CLIENT_CONFIGS[client];
  return {
    path: file,
    edit(current = "") {
      const earlier = serverFlags(serverEntry(client, current)) ?? rootArguments;
      const added = flags.filter((flag) => !flag.every((word) => earlier.includes(word))).flat();
      const entry = { type: "stdio", command: launch[0], args: [...launch.slice(1), "serve", ...earlier, ...added] };
      return Object.entries(entry).reduce(
        (text, [key, value]) => editJson(text, file, [servers, "plumbline", key], value),
        current,
      );
    },
  };
}
