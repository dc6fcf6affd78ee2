import { quoteCommand } from "../../base/commands/quote.ts";
import { type JsonObject, stringifyJson } from "../../base/data/json.ts";
import { editJson, parseConfig } from "../../base/data/json-edit.ts";
import { textsIn, valueAt } from "../../base/data/values.ts";
import { Failure } from "../../base/errors/failure.ts";
import type { Dialect } from "./dialects.ts";

const TIMEOUT_SECONDS = 30;
const OUR_COMMAND = /plumbline(\.c?js)?(\\?["'])? hook\b/;
const OUR_FLAGS = new RegExp(`${OUR_COMMAND.source}(?<flags>.*)`);

interface Installation {
  path: string;
  versioned: boolean;
  events: string[];
  entry(posix: string, powershell: string): JsonObject;
}

const ownShell = (posix: string, powershell: string): string => (process.platform === "win32" ? powershell : posix);

const INSTALLATIONS: Record<Dialect["host"], Installation> = {
  claude: {
    path: ".claude/settings.json",
    versioned: false,
    events: ["PreToolUse"],
    entry: (command) => ({
      matcher: "*",
      hooks: [{ type: "command", command, timeout: TIMEOUT_SECONDS, onFailure: "block" }],
    }),
  },
  copilot: {
    path: ".github/hooks/plumbline.json",
    versioned: true,
    events: ["preToolUse"],
    entry: (bash, powershell) => ({ type: "command", bash, powershell, timeoutSec: TIMEOUT_SECONDS }),
  },
  vscode: {
    path: ".github/hooks/plumbline-vscode.json",
    versioned: false,
    events: ["PreToolUse"],
    entry: (command, windows) => ({ type: "command", command, windows, timeout: TIMEOUT_SECONDS }),
  },
  cursor: {
    path: ".cursor/hooks.json",
    versioned: true,
    // A file that the person attaches fires only the second.
    events: ["preToolUse", "beforeReadFile"],
    entry: (...commands) => ({ command: ownShell(...commands), timeout: TIMEOUT_SECONDS, failClosed: true }),
  },
};

const isOurs = (entry: unknown): boolean => textsIn(entry).some((text) => OUR_COMMAND.test(text));

/** Adds the hook to a host's configuration, or points ours at this copy. Other hooks and added flags stay. */
export function hookEdit(host: Dialect["host"], launch: readonly string[]) {
  const { path, versioned, events, entry } = INSTALLATIONS[host];
  const posix = `${quoteCommand(launch)} hook`;
  const powershell = `& ${launch.map((word) => `'${word.replaceAll("'", "''")}'`).join(" ")} hook`;

  function withHook(text: string, event: string): string {
    const entries = valueAt(parseConfig(text, path), "hooks", event) ?? [];
    if (!Array.isArray(entries))
      throw new Failure("bad_json", `${path}: expected a list at hooks.${event}, got ${stringifyJson(entries)}.`);
    const at = entries.findIndex(isOurs);
    if (at < 0) return editJson(text, path, ["hooks", event, entries.length], entry(posix, powershell));
    const flags =
      textsIn(entries[at])
        .map((command) => OUR_FLAGS.exec(command)?.groups?.flags)
        .find(Boolean) ?? "";
    const ours = entry(posix + flags, powershell + flags);
    const group: unknown = entries[at].hooks;
    if (!Array.isArray(group) || !Array.isArray(ours.hooks)) return editJson(text, path, ["hooks", event, at], ours);
    // The person may have put hooks of their own in the same group.
    const inner = group.findIndex(isOurs);
    return editJson(text, path, ["hooks", event, at, "hooks", inner], ours.hooks[0]);
  }

  return {
    path,
    edit(current = ""): string {
      const needsVersion = versioned && !("version" in parseConfig(current, path));
      return events.reduce(withHook, needsVersion ? editJson(current, path, ["version"], 1) : current);
    },
  };
}
