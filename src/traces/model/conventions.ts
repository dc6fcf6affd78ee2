import { lookupTable } from "../../base/data/lookup.ts";
import { objectOf, textOf } from "../../base/data/values.ts";
import type { Span } from "./span.ts";
import { firstOf, numberOf, unwrapJson } from "./values.ts";

export const KIND_KEY = "openinference.span.kind";

const KINDS_BY_OPERATION = lookupTable({
  chat: "LLM",
  text_completion: "LLM",
  completion: "LLM",
  generate_content: "LLM",
  embeddings: "EMBEDDING",
  embedding: "EMBEDDING",
  execute_tool: "TOOL",
  tool: "TOOL",
  invoke_agent: "AGENT",
  create_agent: "AGENT",
  agent: "AGENT",
  retrieval: "RETRIEVER",
  rerank: "RERANKER",
  invoke_workflow: "CHAIN",
  workflow: "CHAIN",
  task: "CHAIN",
});
const OPERATION_KEYS = ["gen_ai.operation.name", "llm.request.type", "traceloop.span.kind"];
const MODEL_KEYS = [
  "llm.model_name",
  "gen_ai.response.model",
  "gen_ai.request.model",
  "ai.response.model",
  "ai.model.id",
];
const TOOL_KEYS = ["tool.name", "gen_ai.tool.name", "ai.toolCall.name"];
const SESSION_KEYS = ["session.id", "gen_ai.conversation.id", "ai.telemetry.metadata.sessionId", "langfuse.session.id"];
const INPUT_TOKEN_KEYS = [
  "llm.token_count.prompt",
  "gen_ai.usage.input_tokens",
  "gen_ai.usage.prompt_tokens",
  "ai.usage.inputTokens",
  "ai.usage.promptTokens",
  "ai.usage.tokens",
];
const OUTPUT_TOKEN_KEYS = [
  "llm.token_count.completion",
  "gen_ai.usage.output_tokens",
  "gen_ai.usage.completion_tokens",
  "ai.usage.outputTokens",
  "ai.usage.completionTokens",
];

function vercelKind(operation: string): string {
  if (operation === "ai.toolCall") return "TOOL";
  if (operation.endsWith(".doEmbed")) return "EMBEDDING";
  return /\.do[A-Z]/.test(operation) ? "LLM" : "CHAIN";
}

/** OpenInference's kind, such as LLM, TOOL or CHAIN, from the attributes of any convention. Else UNKNOWN. */
export function kindOf({ attributes }: Span): string {
  const stated = attributes[KIND_KEY];
  if (typeof stated === "string" && stated && stated !== "UNKNOWN") return stated.toUpperCase();
  if (typeof attributes["ai.operationId"] === "string") return vercelKind(attributes["ai.operationId"]);
  const byOperation = KINDS_BY_OPERATION[textOf(firstOf(attributes, OPERATION_KEYS))];
  if (byOperation) return byOperation;
  const mlflowType = textOf(unwrapJson(attributes["mlflow.spanType"]));
  if (mlflowType) return mlflowType === "CHAT_MODEL" ? "LLM" : mlflowType;
  if (firstOf(attributes, TOOL_KEYS)) return "TOOL";
  return firstOf(attributes, MODEL_KEYS) ? "LLM" : "UNKNOWN";
}

export const modelOf = ({ attributes }: Span): string | undefined =>
  textOf(firstOf(attributes, MODEL_KEYS)) || undefined;

export const toolOf = ({ attributes, name }: Span): string => textOf(firstOf(attributes, TOOL_KEYS)) || name;

export const sessionOf = ({ attributes }: Span): string | null => textOf(firstOf(attributes, SESSION_KEYS)) || null;

/** A span often states one count under several names, so the first is taken. */
export function tokensOf({ attributes }: Span): { input: number; output: number } {
  const mlflow = objectOf(unwrapJson(attributes["mlflow.chat.tokenUsage"]));
  return {
    input: Math.round(numberOf(firstOf(attributes, INPUT_TOKEN_KEYS) ?? mlflow.input_tokens) ?? 0),
    output: Math.round(numberOf(firstOf(attributes, OUTPUT_TOKEN_KEYS) ?? mlflow.output_tokens) ?? 0),
  };
}
