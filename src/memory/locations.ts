import { readdirSync } from "node:fs";
import { basename, join } from "node:path";
import type { Context, Environment } from "../base/call/context.ts";
import { errorCode, toFailure } from "../base/errors/failure.ts";
import type { Problem } from "../base/errors/problem.ts";
import { frontMatterFields, globsOfRule } from "../base/instructions/fields.ts";
import { AGENTS, type Agent, RULE_PLACES, userRuleFolder, vscodeUserFolders } from "../base/instructions/locations.ts";
import { readText } from "../base/text/read.ts";
import { type Section, sectionsOf } from "./sections.ts";

export type Scope = "global" | "workspace";
export type ScopeWord = Scope | "user" | "ws";

/** The domain of the lessons in `memory.instructions.md`. */
export const GENERAL = "general";

/** A folder that an agent reads rules from. */
export interface RuleLocation {
  target: Agent;
  scope: Scope;
  /** Absolute. */
  folder: string;
  /** True for VS Code's older prompts folder, which is read and never written. */
  legacy?: true;
}

export interface MemoryFile {
  location: RuleLocation;
  domain: string;
  absolute: string;
  /** As results show it. */
  path: string;
  globs: string[];
  lessons: Section[];
}

const SCOPES: Record<ScopeWord, Scope> = { global: "global", user: "global", workspace: "workspace", ws: "workspace" };

export const scopeOf = (word: ScopeWord | undefined): Scope | undefined => word && SCOPES[word];

export function locationOf(target: Agent, scope: Scope, { workspace, env }: Context): RuleLocation | undefined {
  const folder = scope === "global" ? userRuleFolder(target, env) : join(workspace.root, RULE_PLACES[target].folder);
  return folder === undefined ? undefined : { target, scope, folder };
}

export const memoryFileIn = ({ target, folder }: RuleLocation, domain: string): string =>
  join(folder, `${domain === GENERAL ? "" : `${domain}-`}memory${RULE_PLACES[target].ending}`);

function namesIn(folder: string, recursive = false): string[] {
  try {
    return readdirSync(folder, { recursive, encoding: "utf8" }).sort();
  } catch (error) {
    if (errorCode(error) === "ENOENT" || errorCode(error) === "ENOTDIR") return [];
    throw toFailure(error, folder);
  }
}

const legacyLocations = (env: Environment): RuleLocation[] =>
  vscodeUserFolders(env)
    .flatMap((user) => [user, ...namesIn(join(user, "profiles")).map((id) => join(user, "profiles", id))])
    .map((profile) => ({ target: "copilot", scope: "global", folder: join(profile, "prompts"), legacy: true }));

export const allLocations = (context: Context): RuleLocation[] => [
  ...(["workspace", "global"] as const).flatMap((scope) =>
    AGENTS.flatMap((agent) => locationOf(agent, scope, context) ?? []),
  ),
  ...legacyLocations(context.env),
];

/** A file that cannot be read becomes a warning in `problems`, so that it hides no other file's lessons. */
export function readRuleFile(
  place: Pick<MemoryFile, "location" | "domain" | "absolute">,
  { workspace }: Context,
  problems: Problem[],
): MemoryFile | undefined {
  const { location, absolute } = place;
  const path = workspace.relative(absolute);
  let file: MemoryFile | undefined;
  try {
    const text = readText(location.scope === "workspace" ? workspace.readPath(path) : absolute, path);
    file = { ...place, path, globs: [], lessons: sectionsOf(text) };
    file.globs = globsOfRule(location.target, frontMatterFields(text, path));
  } catch (error) {
    const { code, message } = toFailure(error, path);
    problems.push({ severity: "warning", code, message, file: path });
  }
  return file;
}

export function memoryFilesIn(location: RuleLocation, context: Context, problems: Problem[]): MemoryFile[] {
  const ending = `memory${RULE_PLACES[location.target].ending}`;
  return namesIn(location.folder, true).flatMap((relative) => {
    const name = basename(relative);
    if (name !== ending && !name.endsWith(`-${ending}`)) return [];
    const domain = name === ending ? GENERAL : name.slice(0, -ending.length - 1).toLowerCase();
    return readRuleFile({ location, domain, absolute: join(location.folder, relative) }, context, problems) ?? [];
  });
}
