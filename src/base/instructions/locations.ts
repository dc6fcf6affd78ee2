import { join } from "node:path";
import type { Environment } from "../call/context.ts";
import { homeFolder } from "../workspace/root.ts";

export type Agent = "copilot" | "claude" | "cursor";

interface RulePlace {
  /** Where the agent finds rule files in a workspace. */
  folder: string;
  ending: string;
  /** The front matter key that names the files a rule is for. */
  globsKey: string;
}

export const RULE_PLACES: Record<Agent, RulePlace> = {
  copilot: { folder: ".github/instructions", ending: ".instructions.md", globsKey: "applyTo" },
  claude: { folder: ".claude/rules", ending: ".md", globsKey: "paths" },
  cursor: { folder: ".cursor/rules", ending: ".mdc", globsKey: "globs" },
};

export const AGENTS = Object.keys(RULE_PLACES) as Agent[];

export const rulePath = (agent: Agent, name: string): string =>
  `${RULE_PLACES[agent].folder}/${name}${RULE_PLACES[agent].ending}`;

/** The agent that reads this workspace path as a rule file, if any. */
export const agentOfRule = (path: string): Agent | undefined =>
  AGENTS.find((agent) => path.startsWith(`${RULE_PLACES[agent].folder}/`) && path.endsWith(RULE_PLACES[agent].ending));

/** Where an agent finds the rules for all of a person's projects. Cursor keeps those in its settings. */
export function userRuleFolder(agent: Agent, env: Environment): string | undefined {
  if (agent === "copilot") return join(env.COPILOT_HOME || join(homeFolder(env), ".copilot"), "instructions");
  if (agent === "claude") return join(env.CLAUDE_CONFIG_DIR || join(homeFolder(env), ".claude"), "rules");
  return undefined;
}

/** VS Code's `User` folders. Their `prompts` folders are the older home of a person's instruction files. */
export function vscodeUserFolders(env: Environment, platform: NodeJS.Platform = process.platform): string[] {
  const home = homeFolder(env);
  const settings: Partial<Record<NodeJS.Platform, string>> = {
    win32: env.APPDATA || join(home, "AppData", "Roaming"),
    darwin: join(home, "Library", "Application Support"),
  };
  const base = env.VSCODE_APPDATA || settings[platform] || env.XDG_CONFIG_HOME || join(home, ".config");
  return [
    ...(env.VSCODE_PORTABLE ? [join(env.VSCODE_PORTABLE, "user-data", "User")] : []),
    ...["Code", "Code - Insiders"].map((product) => join(base, product, "User")),
    ...[".vscode-server", ".vscode-server-insiders"].map((server) => join(home, server, "data", "User")),
  ];
}
