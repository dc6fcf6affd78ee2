import { isObject, type JsonObject } from "../../base/data/json.ts";
import { objectOf, textOf } from "../../base/data/values.ts";
import { firstOf, isPresent, objectsIn, unwrapJson } from "./values.ts";

export interface ToolCall {
  id?: string;
  name: string;
  arguments: string;
}

/** One turn of a conversation in any provider's shape. A value that is no conversation has the role "". */
export interface Message {
  role: string;
  text: string;
  calls?: ToolCall[];
  /** For the role `tool`: the call that it answers. */
  callId?: string;
  tool?: string;
  failed?: boolean;
}

const ROLES = new Map(
  Object.entries({
    system: ["system", "developer"],
    user: ["user", "human"],
    assistant: ["assistant", "ai", "model", "gpt", "bot"],
    tool: ["tool", "function", "tool-response", "observation"],
  }).flatMap(([role, names]) => names.map((name) => [name, role] as const)),
);
const CALL_TYPES = ["tool_use", "server_tool_use", "tool-call", "tool_call", "function_call"];
const RESULT_TYPES = ["tool_result", "tool-result", "tool_call_response", "function_call_output", "function_result"];
const CALL_ID_KEYS = ["tool_call_id", "toolCallId", "tool_use_id", "toolUseId", "call_id", "id"];
const CONTENT_KEYS = ["content", "contents", "parts", "text", "value"];
/** Where requests, responses and graph states keep their messages. */
const HOLDER_KEYS = [
  "messages",
  "choices",
  "generations",
  "candidates",
  "message",
  "contents",
  "output",
  "input",
  "state",
  "update",
  "new_message",
];
const SYSTEM_KEYS = ["system", "instructions", "system_instruction"];

const optionalText = (value: unknown): string | undefined => textOf(value) || undefined;

export function toToolCall(call: JsonObject): ToolCall {
  const inner = isObject(call.function) ? call.function : call;
  return {
    id: optionalText(firstOf(call, CALL_ID_KEYS)),
    name: textOf(inner.name ?? inner.toolName),
    arguments: textOf(unwrapJson(firstOf(inner, ["arguments", "args", "input"]))),
  };
}

function toToolResult(result: JsonObject): Message {
  const content = firstOf(result, ["content", "output", "result", "response"]);
  return {
    role: "tool",
    // The Vercel AI SDK wraps a result as {type, value}.
    text: contentText(isObject(content) && "type" in content && "value" in content ? content.value : content),
    callId: optionalText(firstOf(result, CALL_ID_KEYS)),
    tool: optionalText(result.toolName ?? result.name),
    failed: result.is_error === true || result.isError === true || result.status === "error" || undefined,
  };
}

/** Some tracers record a call without its type. */
const isCall = (part: JsonObject): boolean =>
  CALL_TYPES.includes(part.type as string) ||
  "arguments" in objectOf(part.function) ||
  (!part.type && "toolName" in part && ("input" in part || "args" in part));

function callIn(part: JsonObject): unknown {
  return isCall(part) ? part : (part.toolUse ?? part.functionCall ?? part.function_call);
}

function resultIn(part: JsonObject): unknown {
  if (RESULT_TYPES.includes(part.type as string)) return part;
  return part.toolResult ?? part.functionResponse ?? part.function_response;
}

function partText(part: unknown): string {
  if (!isObject(part)) return textOf(part);
  const type = textOf(part.type);
  if (type === "text" && !isPresent(part.text ?? part.content)) return "";
  const text = part.text ?? part.thinking ?? part.refusal ?? (type ? part.content : undefined);
  if (/thinking|reasoning/.test(type)) return typeof text === "string" && text ? `(thinking) ${text}` : "";
  if (typeof text === "string" && (type || Object.keys(part).length === 1)) return text;
  return /image|audio|file|document|blob/.test(type) ? `[${type}]` : textOf(part);
}

/** The words of a content value: a string, or a list of parts. Other data is shown as JSON. */
export function contentText(content: unknown): string {
  const isPart = (part: unknown): boolean => isObject(part) && ("type" in part || "text" in part);
  if (!Array.isArray(content) || (content.length > 0 && !content.some(isPart))) return textOf(content);
  return content.map(partText).filter(Boolean).join("\n");
}

function roleOf(message: JsonObject): string | undefined {
  if (typeof message.role === "string") {
    const role = message.role.trim().toLowerCase().replace("messagerole.", "");
    return ROLES.get(role) ?? role;
  }
  const hasContent = CONTENT_KEYS.some((key) => key in message);
  return hasContent ? ROLES.get(textOf(message.type ?? message.from).toLowerCase()) : undefined;
}

/** LangChain serialises a message as its class and its constructor's arguments. */
function unwrapLangChain(message: JsonObject): JsonObject {
  if (!message.lc || !Array.isArray(message.id)) return message;
  return { ...objectOf(message.kwargs), type: textOf(message.id.at(-1)).replace(/Message(Chunk)?$/, "") };
}

/** One message, or several where it carries tool results. Undefined if the object is no message. */
export function readMessage(given: JsonObject): Message[] | undefined {
  const message = unwrapLangChain(given);
  if (isCall(message)) return [{ role: "assistant", text: "", calls: [toToolCall(message)] }];
  if (RESULT_TYPES.includes(message.type as string)) return [toToolResult(message)];
  const role = roleOf(message);
  if (role === undefined) return undefined;
  const stated = firstOf(message, CONTENT_KEYS) ?? message.refusal;
  const content = role === "assistant" && objectsIn(unwrapJson(stated)).some(callIn) ? unwrapJson(stated) : stated;
  const parts = Array.isArray(content) ? content : [];
  const results = objectsIn(objectsIn(parts).map(resultIn)).map(toToolResult);
  // Langfuse lists the tools on offer as messages.
  if (role === "tool" && isObject(objectOf(content).function)) return [];
  if (role === "tool" && results.length === 0) return [toToolResult({ ...message, content })];

  const listed = objectsIn(message.tool_calls ?? message.toolCalls ?? [message.function_call]);
  const calls = (listed.length ? listed : objectsIn(objectsIn(parts).map(callIn))).map(toToolCall);
  const spoken = parts.filter((part) => !isObject(part) || !(callIn(part) || resultIn(part)));
  const text = Array.isArray(content) ? spoken.map(partText).filter(Boolean).join("\n") : partText(content);
  if (results.length > 0 && !text) return results;
  return [...results, { role, text, calls: calls.length ? calls : undefined }];
}

function readList(list: readonly unknown[]): Message[] | undefined {
  const isPair = list.length === 2 && ROLES.has(list[0] as string) && typeof list[1] === "string";
  if (isPair) return readMessage({ role: list[0], content: list[1] });
  const items = list.map((item) => findMessages(item, false));
  if (!items.some(Boolean)) return undefined;
  return items.flatMap((messages, at) => messages ?? [{ role: "", text: partText(list[at]) }]);
}

function findMessages(value: unknown, keepRest: boolean): Message[] | undefined {
  if (Array.isArray(value)) return readList(value);
  if (!isObject(value)) return undefined;
  const own = readMessage(value);
  if (own) return own;
  for (const key of isObject(value.content) ? ["content", ...HOLDER_KEYS] : HOLDER_KEYS) {
    const held = findMessages(value[key], false);
    if (!held) continue;
    const system = contentText(firstOf(value, SYSTEM_KEYS) ?? objectOf(value.config).system_instruction);
    const rest = Object.entries(value).filter(
      ([name, item]) => name !== key && !SYSTEM_KEYS.includes(name) && isPresent(item),
    );
    return [
      ...(system ? [{ role: "system", text: system }] : []),
      ...(keepRest ? rest.map(([name, item]) => ({ role: "", text: `${name}: ${textOf(item)}` })) : []),
      ...held,
    ];
  }
  return undefined;
}

/**
 * Any input or output as messages. Text that is no conversation gets `role`. `keepRest` keeps the fields beside
 * the messages, which are state in a graph, but only settings in a request to a model.
 */
export function toMessages(given: unknown, role: string, keepRest = false): Message[] {
  const value = unwrapJson(given);
  const messages = findMessages(value, keepRest);
  if (messages) return messages;
  const text = contentText(value);
  return text && text !== "{}" ? [{ role, text }] : [];
}

function messageText({ role, text, calls = [], tool }: Message, named: boolean): string {
  const speaker = named && role ? `${role}${tool ? ` ${tool}` : ""}: ` : "";
  return speaker + [text, ...calls.map((call) => `→ ${call.name}(${call.arguments})`)].filter(Boolean).join("\n");
}

/** Messages as plain text. One message in the `expected` role needs no speaker. */
export const transcriptOf = (messages: readonly Message[], expected?: string): string =>
  messages.map((message) => messageText(message, messages.length > 1 || message.role !== expected)).join("\n");

/** The way back, to the OpenAI shape that other tools show as a conversation. */
export const toChatMessage = ({ role, text, calls, callId, tool }: Message): JsonObject => ({
  role,
  content: text,
  tool_calls: calls?.map(({ id, ...call }) => ({ id, type: "function", function: call })),
  tool_call_id: callId,
  name: tool,
});
