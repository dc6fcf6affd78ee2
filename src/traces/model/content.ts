import type { JsonObject } from "../../base/data/json.ts";
import { objectOf, textOf } from "../../base/data/values.ts";
import { kindOf } from "./conventions.ts";
import { contentText, type Message, readMessage, toMessages, toToolCall, transcriptOf } from "./messages.ts";
import type { Span, SpanEvent } from "./span.ts";
import { firstOf, objectsIn, unwrapJson } from "./values.ts";

const INPUT_KEYS = [
  "gen_ai.input.messages",
  "llm.input_messages",
  "ai.prompt.messages",
  "gen_ai.tool.call.arguments",
  "ai.toolCall.args",
  "ai.toolCall.input",
  "gcp.vertex.agent.tool_call_args",
  "input.value",
  "gen_ai.prompt",
  "llm.prompts",
  "ai.value",
  "ai.values",
  "traceloop.entity.input",
  "langfuse.observation.input",
  "mlflow.spanInputs",
  "gcp.vertex.agent.llm_request",
  "input",
];
const OUTPUT_KEYS = [
  "gen_ai.output.messages",
  "llm.output_messages",
  "gen_ai.tool.call.result",
  "ai.toolCall.result",
  "ai.toolCall.output",
  "gcp.vertex.agent.tool_response",
  "output.value",
  "gen_ai.completion",
  "traceloop.entity.output",
  "langfuse.observation.output",
  "mlflow.spanOutputs",
  "gcp.vertex.agent.llm_response",
  "output",
];
/** Levels of OpenInference's keys that only repeat the name of their list. */
const WRAPPERS = /(?<=^|\.)(?:message|message_content|tool_call|document)\./g;

/** Rebuilds the list that keys such as `PREFIX.0.message.role` were flattened from. */
function indexedList(attributes: JsonObject, prefix: string): JsonObject[] {
  const tree: JsonObject = Object.create(null);
  for (const [key, value] of Object.entries(attributes)) {
    if (!key.startsWith(`${prefix}.`)) continue;
    const path = key
      .slice(prefix.length + 1)
      .replace(WRAPPERS, "")
      .split(".");
    const leaf = path.pop() as string;
    let node = tree;
    for (const step of path) {
      if (typeof node[step] !== "object" || node[step] === null) node[step] = Object.create(null);
      node = node[step] as JsonObject;
    }
    node[leaf] = value;
  }
  return objectsIn(withLists(tree));
}

function withLists(value: unknown): unknown {
  if (typeof value !== "object" || value === null || Object.getPrototypeOf(value)) return value;
  const entries = Object.entries(value).map(([key, item]) => [key, withLists(item)] as const);
  return entries.every(([key]) => /^\d+$/.test(key)) ? entries.map(([, item]) => item) : Object.fromEntries(entries);
}

/** Content that is JSON text holds parts only if it is a list of objects. */
function withParts(content: unknown): unknown {
  const parts = unwrapJson(content);
  return objectsIn(parts).length > 0 ? parts : content;
}

const indexedMessages = (attributes: JsonObject, prefix: string, role: string): Message[] =>
  indexedList(attributes, prefix).flatMap(
    (message) => readMessage({ role, ...message, content: withParts(message.content) }) ?? [],
  );

function eventMessages({ name, attributes }: SpanEvent): Message[] {
  const role = name === "gen_ai.choice" ? "assistant" : (name.split(".")[1] as string);
  const body = unwrapJson(firstOf(attributes, ["content", "message", "gen_ai.event.content"]));
  const isMessage = ["content", "message", "tool_calls"].some((key) => key in objectOf(body));
  const fields = isMessage ? objectOf(objectOf(body).message ?? body) : { content: body };
  return readMessage({ role, id: attributes.id, tool_calls: unwrapJson(attributes.tool_calls), ...fields }) ?? [];
}

function vercelInput(attributes: JsonObject): Message[] {
  const { system, prompt, messages } = objectOf(unwrapJson(attributes["ai.prompt"]));
  return [...toMessages(system, "system"), ...toMessages(messages ?? prompt, "user")];
}

function vercelOutput(attributes: JsonObject): Message[] {
  const text = textOf(firstOf(attributes, ["ai.response.text", "ai.response.object", "ai.result.text"]));
  const calls = objectsIn(unwrapJson(attributes["ai.response.toolCalls"])).map(toToolCall);
  return text || calls.length ? [{ role: "assistant", text, calls: calls.length ? calls : undefined }] : [];
}

const documents = (attributes: JsonObject): Message[] =>
  indexedList(attributes, "retrieval.documents").map(({ id, content }, at) => ({
    role: "",
    text: `[${textOf(id) || at + 1}] ${contentText(content)}`,
  }));

function firstFilled(...sources: (() => Message[])[]): Message[] {
  for (const source of sources) {
    const messages = source();
    if (messages.length > 0) return messages;
  }
  return [];
}

/** What went into a span and what came out, from the attributes or events of any convention. */
export function contentOf(span: Span): { input: Message[]; output: Message[] } {
  const { events = [] } = span;
  const details = events.filter(({ name }) => /^gen_ai\.(content\.|client\.inference)/.test(name));
  const attributes: JsonObject = Object.assign({}, ...details.map((event) => event.attributes), span.attributes);
  const kind = kindOf(span);
  const isModel = kind === "LLM";
  const fromKeys = (keys: readonly string[], role: string): Message[] =>
    firstFilled(...keys.map((key) => () => toMessages(attributes[key], isModel ? role : "", !isModel)));
  const fromEvents = (pattern: RegExp): Message[] =>
    events.filter(({ name }) => pattern.test(name)).flatMap(eventMessages);

  const input = firstFilled(
    () => indexedMessages(attributes, "llm.input_messages", "user"),
    () => indexedMessages(attributes, "gen_ai.prompt", "user"),
    () => fromKeys(INPUT_KEYS, "user"),
    () => vercelInput(attributes),
    () => fromEvents(/^gen_ai\.\w+\.message$/),
  );
  const output = firstFilled(
    () => indexedMessages(attributes, "llm.output_messages", "assistant"),
    () => indexedMessages(attributes, "gen_ai.completion", "assistant"),
    () => documents(attributes),
    () => vercelOutput(attributes),
    // A response can echo the instructions of its request.
    () => fromKeys(OUTPUT_KEYS, "assistant").filter(({ role }) => !isModel || role !== "system"),
    () => fromEvents(/^gen_ai\.choice$/),
  );
  if (kind !== "TOOL")
    return { input: [...toMessages(attributes["gen_ai.system_instructions"], "system"), ...input], output };
  // Whatever role a convention gives them, these are a tool's arguments and its result.
  const bare = (messages: Message[]): Message[] =>
    messages.map(({ text, calls }) => ({ role: "", text: text || (calls?.[0]?.arguments ?? "") }));
  return { input: bare(input), output: bare(output) };
}

/** What a failed span says about its failure, also where it only recorded an exception. */
export function errorOf({ status, statusMessage, events = [] }: Span): string | undefined {
  const exceptions = events
    .filter(({ name }) => name === "exception")
    .map(({ attributes }) =>
      [attributes["exception.type"], attributes["exception.message"]].filter(Boolean).join(": "),
    );
  const stated = status === "ERROR" && statusMessage ? [statusMessage] : [];
  const fuller = stated.filter((message) => !exceptions.some((exception) => exception.includes(message)));
  const others = exceptions.filter((exception) => !fuller.some((message) => message.includes(exception)));
  return [...new Set([...fuller, ...others])].join("\n") || undefined;
}

/** A failed tool often has no message but its result. */
export function failureOf(span: Span): string | undefined {
  return errorOf(span) ?? (span.status === "ERROR" ? transcriptOf(contentOf(span).output, "") || undefined : undefined);
}
