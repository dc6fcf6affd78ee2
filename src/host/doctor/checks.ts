import { accessSync, constants, existsSync, readdirSync } from "node:fs";
import { isAbsolute, join } from "node:path";
import { findBrowser, HOW_TO_GET_A_BROWSER } from "../../base/browser/find.ts";
import { loadPlaywright } from "../../base/browser/launch.ts";
import type { Context } from "../../base/call/context.ts";
import { Failure, toFailure } from "../../base/errors/failure.ts";
import { git } from "../../base/git/run.ts";
import { font } from "../../base/images/font.ts";
import { findLibreOffice, HOW_TO_GET_LIBREOFFICE } from "../../base/office/find.ts";
import { openDatabase } from "../../base/sqlite/store.ts";
import { readText } from "../../base/text/read.ts";
import { assertUsableRoot } from "../../base/workspace/root.ts";
import type { ClientName, Program } from "../program.ts";
import { CLIENT_CONFIGS, serverEntry } from "../setup/clients.ts";

/** `absent` is for what is optional. A check that finds a fault throws it, with the fix as its hint. */
export type Finding = { found: string } | { absent: string; fix: string };
type Check = (context: Context, program: Program) => Finding | Promise<Finding>;

function node(): Finding {
  const [major = 0, minor = 0] = process.versions.node.split(".").map(Number);
  if (major > 20 || (major === 20 && minor >= 20)) return { found: process.versions.node };
  throw new Failure("old_node", `Node ${process.versions.node} is older than 20.20.`, "Install a newer Node.");
}

function workspace({ workspace: { root }, env }: Context): Finding {
  assertUsableRoot(root, env);
  accessSync(root, constants.W_OK);
  return { found: root };
}

function sqlite(): Finding {
  const database = openDatabase(":memory:");
  const version = database.prepare("select sqlite_version()").pluck().get();
  database.close();
  return { found: String(version) };
}

function assertIntact(path: string, name: string): void {
  try {
    const database = openDatabase(path, { fileMustExist: true });
    try {
      const verdict = database.pragma("quick_check(1)", { simple: true });
      if (verdict !== "ok") throw Object.assign(new Error(String(verdict)), { code: "SQLITE_CORRUPT" });
    } finally {
      database.close();
    }
  } catch (error) {
    throw toFailure(error, name);
  }
}

function stores({ workspace }: Context): Finding {
  const folder = workspace.statePath();
  const names = existsSync(folder) ? readdirSync(folder).filter((name) => name.endsWith(".db")) : [];
  for (const name of names) assertIntact(join(folder, name), `.plumbline/${name}`);
  return { found: names.length > 0 ? `${names.join(", ")} intact` : "none yet" };
}

function images(): Finding {
  font(10);
  return { found: "canvas and font" };
}

function browser({ env }: Context): Finding {
  const path = findBrowser(env);
  if (!path) return { absent: "only for screenshots and for web pages as evidence", fix: HOW_TO_GET_A_BROWSER };
  loadPlaywright();
  return { found: path };
}

function libreoffice({ env }: Context): Finding {
  const path = findLibreOffice(env);
  return path ? { found: path } : { absent: "only for Word and RTF files as evidence", fix: HOW_TO_GET_LIBREOFFICE };
}

function clients({ workspace: { root } }: Context): Finding {
  const files = new Set<string>();
  for (const [client, { file }] of Object.entries(CLIENT_CONFIGS)) {
    const entry = existsSync(join(root, file)) && serverEntry(client as ClientName, readText(join(root, file), file));
    if (!entry) continue;
    const launch = [entry.command, Array.isArray(entry.args) && entry.args[0]].map(String);
    const gone = launch.find((path) => isAbsolute(path) && !existsSync(path));
    if (gone)
      throw new Failure(
        "stale_config",
        `${file} starts ${gone}, which does not exist.`,
        `Run: plumbline setup ${client}`,
      );
    files.add(file);
  }
  if (files.size > 0) return { found: [...files].join(", ") };
  return {
    absent: "no client of this workspace lists Plumbline",
    fix: "Run: plumbline setup claude|copilot|vscode|cursor",
  };
}

/** Says whether a variable is set, and never what it holds. */
const setting =
  (variables: readonly string[], neededFor: string): Check =>
  ({ env }) => {
    const set = variables.filter((name) => env[name]);
    return set.length > 0
      ? { found: `${set.join(", ")} set` }
      : { absent: `only ${neededFor}`, fix: `Set ${variables.join(" or ")}.` };
  };

export const CHECKS: Record<string, Check> = {
  node,
  workspace,
  git: async (context) => ({ found: (await git(context, ["version"])).trim().replace("git version ", "") }),
  sqlite,
  stores,
  parsers: async (_, program) => ({ found: (await program.loadParsers?.())?.join(", ") ?? "none needed" }),
  images,
  browser,
  libreoffice,
  clients,
  models: setting(
    ["OPENAI_API_KEY", "OPENAI_BASE_URL", "ANTHROPIC_API_KEY"],
    "for judges other than the calling agent",
  ),
  redis: setting(["PLUMBLINE_REDIS_URL"], "for evals on many machines"),
  phoenix: setting(["PHOENIX_HOST"], "for sharing traces through Phoenix"),
};
