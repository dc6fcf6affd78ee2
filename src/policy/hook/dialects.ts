import type { Environment } from "../../base/call/context.ts";
import { isObject, type JsonObject } from "../../base/data/json.ts";
import { Failure } from "../../base/errors/failure.ts";
import { readToolName } from "../call/tool-names.ts";
import type { Attempt } from "../enforcement/log-decision.ts";
import { explain } from "../engine/verdict.ts";
import type { Call, Verdict } from "../model/types.ts";
import { digestOf } from "../store/approvals.ts";

/** How one host speaks. Several read `.claude/settings.json`, so the payload tells which, not the configuration. */
export interface Dialect {
  host: "claude" | "copilot" | "vscode" | "cursor";
  event: string;
  /** True where the host's `ask` really asks the person. */
  asks: boolean;
  /** True for a Copilot payload that could also be VS Code's without its optional fields. */
  doubtful?: boolean;
}

const CURSOR_EVENTS = ["beforeShellExecution", "beforeMCPExecution", "beforeReadFile"];

const textOf = (...values: unknown[]): string | undefined =>
  values.find((value): value is string => typeof value === "string" && value !== "");

export const unreadable = (fault: string): Failure =>
  new Failure(
    "bad_payload",
    `The hook's payload ${fault}.`,
    "plumbline hook expects a host's pre-tool-use JSON on stdin.",
  );

export function dialectOf(payload: JsonObject, env: Environment): Dialect {
  const event =
    textOf(payload.hook_event_name, payload.hookEventName) ?? ("toolResult" in payload ? "postToolUse" : "preToolUse");
  if ("cursor_version" in payload || "conversation_id" in payload || CURSOR_EVENTS.includes(event))
    return { host: "cursor", event, asks: event === "beforeShellExecution" || event === "beforeMCPExecution" };
  const isStamped = "timestamp" in payload && !("permission_mode" in payload);
  if ("tool_name" in payload && !isStamped) return { host: "claude", event, asks: true };
  if ("tool_use_id" in payload || "transcript_path" in payload || "hookEventName" in payload)
    return { host: "toolName" in payload ? "copilot" : "vscode", event, asks: true };
  // The cloud agent has no one to ask. Its sandbox sets this variable.
  const asks = env.COPILOT_AGENT_PROMPT === undefined;
  return {
    host: "copilot",
    event,
    asks,
    doubtful: event === "PreToolUse" && !/^[A-Z]/.test(String(payload.tool_name)),
  };
}

/** An event of unknown name is judged if it carries a call, since letting it by would fail open. */
export const isBeforeTool = (payload: JsonObject, { event }: Dialect): boolean =>
  /^preToolUse$/i.test(event) ||
  CURSOR_EVENTS.includes(event) ||
  (!/^(post|after)/i.test(event) && ["tool_name", "toolName", "command", "file_path"].some((key) => key in payload));

function argumentsFrom(given: unknown): JsonObject {
  if (given === undefined || given === null || given === "") return {};
  if (isObject(given)) return given;
  if (typeof given !== "string") throw unreadable("has arguments that are not an object");
  // A patch arrives as plain text.
  if (!/^\s*[{"]/.test(given)) return { input: given };
  try {
    return argumentsFrom(JSON.parse(given));
  } catch {
    throw unreadable("has arguments that are not valid JSON");
  }
}

function toolCallOf(payload: JsonObject, event: string): Call {
  const required = (key: string): string => {
    if (typeof payload[key] === "string") return payload[key];
    throw unreadable(`has no ${key}`);
  };
  if (event === "beforeShellExecution") return { tool: "Shell", arguments: { command: required("command") } };
  if (event === "beforeReadFile") return { tool: "Read", arguments: { file_path: required("file_path") } };
  const tool = textOf(payload.tool_name, payload.toolName);
  if (!tool) throw unreadable("names no tool");
  const args = argumentsFrom(payload.tool_input ?? payload.toolArgs ?? payload.toolInput);
  if (event !== "beforeMCPExecution") return { tool, arguments: args };
  const [server, bare] = [textOf(payload.mcp_server_name), tool.replace(/^MCP:/, "")];
  return { tool: server ? `mcp__${server}__${bare}` : `MCP:${bare}`, arguments: args };
}

/** The folders that the payload offers as the workspace, likeliest first. */
export const foldersOf = ({ workspace_roots, cwd }: JsonObject): string[] =>
  [...(Array.isArray(workspace_roots) ? workspace_roots : []), cwd].flatMap((folder) => textOf(folder) ?? []);

/** Two events name the arguments of one call differently, and agree only on its command or file. */
function fingerprintOf(call: Call, session: string | undefined): string {
  const { kind, bare } = readToolName(call.tool ?? "");
  const { command, file_path, path } = call.arguments ?? {};
  const essence = (kind === "shell" ? command : kind && (file_path ?? path)) ?? call.arguments;
  return digestOf([session, kind ?? bare, essence]);
}

export function attemptOf(payload: JsonObject, { host, event, asks }: Dialect): Attempt {
  const cwd = textOf(payload.cwd);
  const call = {
    ...toolCallOf(payload, event),
    folders: cwd ? [cwd] : undefined,
    hyphenated: host === "copilot" || undefined,
  };
  const agent = [host, textOf(payload.agent_type)].filter(Boolean).join("/");
  const session = textOf(payload.session_id, payload.sessionId, payload.conversation_id);
  const request = [session, textOf(payload.prompt_id, payload.generation_id)].filter(Boolean).join("/");
  const callId = textOf(payload.tool_use_id);
  return {
    call,
    agent,
    via: "hook",
    request: request ? { id: request } : { id: `hook:${agent}`, burst: true },
    hostAsks: asks,
    firing: { fingerprint: fingerprintOf(call, session), event, callId: callId && digestOf([callId, call]) },
  };
}

/** What to print. An allowed call prints nothing, since `allow` would switch off the host's own prompt. */
export function answerIn({ host, asks, doubtful }: Dialect, verdict: Verdict): JsonObject | undefined {
  // Cursor takes silence for a denial.
  if (verdict.decision === "allow") return host === "cursor" ? { permission: "allow" } : undefined;
  const decision = verdict.decision === "review" && asks ? "ask" : "deny";
  const reason = explain(verdict);
  if (host === "cursor") return { permission: decision, user_message: reason, agent_message: reason };
  const flat = { permissionDecision: decision, permissionDecisionReason: reason };
  const nested = { hookSpecificOutput: { hookEventName: "PreToolUse", ...flat } };
  if (host !== "copilot") return nested;
  // VS Code ignores the flat shape.
  return doubtful ? { ...flat, ...nested } : flat;
}
