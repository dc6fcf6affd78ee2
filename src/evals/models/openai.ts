import OpenAI from "openai";
import type { Environment } from "../../base/call/context.ts";
import { textOf } from "../../base/data/values.ts";
import {
  type Connection,
  type Format,
  type Provider,
  type Reply,
  tokenCount,
  VERDICT_TOOL,
  verdictSchema,
} from "./provider.ts";

type Request = OpenAI.ChatCompletionCreateParamsNonStreaming;

function formatFields(format: Format, labels?: readonly string[]): Partial<Request> {
  const [{ name }, schema] = [VERDICT_TOOL, verdictSchema(labels)];
  if (format === "schema")
    return { response_format: { type: "json_schema", json_schema: { name, strict: true, schema } } };
  if (format === "tool")
    return {
      tools: [{ type: "function", function: { ...VERDICT_TOOL, parameters: schema } }],
      tool_choice: { type: "function", function: { name } },
    };
  return format === "json" ? { response_format: { type: "json_object" } } : {};
}

/** Some compatible servers send the content as a list of parts. */
const contentText = (content: unknown): string =>
  Array.isArray(content) ? content.map((part: { text?: unknown }) => textOf(part?.text)).join("") : textOf(content);

function replyOf(completion: Partial<OpenAI.ChatCompletion> | null): Reply {
  const { choices, usage } = completion ?? {};
  const tokens = { inputTokens: tokenCount(usage?.prompt_tokens), outputTokens: tokenCount(usage?.completion_tokens) };
  const { message, finish_reason } = choices?.[0] ?? {};
  if (!message) return { ...tokens, text: textOf(completion), ending: "missing" };
  const call = message.tool_calls?.[0];
  const text = call && "function" in call ? textOf(call.function.arguments) : contentText(message.content);
  if (message.refusal || finish_reason === "content_filter")
    return { ...tokens, text: message.refusal || text, ending: "refused" };
  return { ...tokens, text, ending: finish_reason === "length" ? "cut_off" : undefined };
}

/** It sends no temperature and no token limit, since models disagree on which they take. */
export function openProvider(connection: Connection, env: Environment): Provider {
  const account = { organization: env.OPENAI_ORG_ID || null, project: env.OPENAI_PROJECT_ID || null };
  const client = new OpenAI({ ...connection, ...account, adminAPIKey: null });
  return {
    formats: ["schema", "tool", "json", "text"],
    async send(model, { prompt, labels }, format, signal) {
      const request: Request = {
        model,
        messages: [{ role: "user", content: prompt }],
        ...formatFields(format, labels),
      };
      return replyOf(await client.chat.completions.create(request, { signal }));
    },
  };
}
