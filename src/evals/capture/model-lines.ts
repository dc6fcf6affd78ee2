import type { JsonObject } from "../../base/data/json.ts";
import { contentOf, errorOf, kindOf, type Message, modelOf, type Span } from "../../traces/index.ts";
import { parsedIfJson } from "../dataset/paths.ts";

const FINISH_KEYS = ["gen_ai.response.finish_reasons", "llm.finish_reason", "ai.response.finishReason"];
const PROVIDER_KEYS = ["gen_ai.provider.name", "gen_ai.system", "llm.provider", "llm.system", "ai.model.provider"];
const TOOL_SCHEMA_KEY = /^llm\.tools\.\d+\.tool\.json_schema$/;

function pixieMessage({ role, text, calls = [], callId, tool }: Message): JsonObject {
  if (role === "system") return { role, content: text };
  if (role === "tool") return { role, content: text, tool_call_id: callId ?? null, tool_name: tool ?? null };
  const content = text ? [{ type: "text", text }] : [];
  if (role !== "assistant") return { role: "user", content };
  const tool_calls = calls.map(({ name, arguments: given, id }) => ({
    name,
    arguments: parsedIfJson(given),
    id: id ?? null,
  }));
  return { role, content, tool_calls, finish_reason: null };
}

function toolDefinitions(attributes: JsonObject): JsonObject[] {
  const indexed = Object.keys(attributes).flatMap((key) => (TOOL_SCHEMA_KEY.test(key) ? [attributes[key]] : []));
  const listed = [parsedIfJson(attributes["gen_ai.tool.definitions"] ?? attributes["ai.prompt.tools"]) ?? []].flat();
  return [...indexed, ...listed].map((given) => {
    const tool = Object(parsedIfJson(given)) as JsonObject;
    const { name, description = null, parameters, input_schema, inputSchema } = (tool.function ?? tool) as JsonObject;
    return { name, description, parameters: parameters ?? input_schema ?? inputSchema ?? null };
  });
}

function modelLine(span: Span): JsonObject {
  const { attributes } = span;
  const firstOf = (keys: string[]): unknown => keys.map((key) => attributes[key]).find((value) => value !== undefined);
  const { input, output } = contentOf(span);
  return {
    type: "llm_span",
    operation: attributes["gen_ai.operation.name"] ?? "chat",
    provider: firstOf(PROVIDER_KEYS) ?? null,
    request_model: attributes["gen_ai.request.model"] ?? modelOf(span) ?? null,
    response_model: modelOf(span) ?? null,
    input_messages: input.map(pixieMessage),
    output_messages: output.map(pixieMessage),
    tool_definitions: toolDefinitions(attributes),
    finish_reasons: [firstOf(FINISH_KEYS) ?? []].flat(),
    output_type: null,
    error_type: span.status === "ERROR" ? (attributes["error.type"] ?? errorOf(span) ?? "error") : null,
  };
}

/** The model calls among these spans as pixie's lines, in the order they started. */
export function modelLines(spans: readonly Span[]): JsonObject[] {
  const calls = new Map(spans.filter((span) => kindOf(span) === "LLM").map((span) => [span.spanId, span]));
  // A framework and the SDK under it may both report one call.
  const parents = new Set([...calls.values()].map(({ parentId }) => parentId));
  const innermost = [...calls.values()].filter(({ spanId }) => !parents.has(spanId));
  return innermost.sort((a, b) => Number(a.startNs - b.startNs)).map(modelLine);
}
