import Anthropic from "@anthropic-ai/sdk";
import { lookupTable } from "../../base/data/lookup.ts";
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

type Request = Anthropic.MessageCreateParamsNonStreaming;

const MAX_TOKENS = 4096;
const ENDINGS = lookupTable<Reply["ending"]>({
  refusal: "refused",
  max_tokens: "cut_off",
  model_context_window_exceeded: "cut_off",
  pause_turn: "cut_off",
});

function formatFields(format: Format, labels?: readonly string[]): Partial<Request> {
  const schema = verdictSchema(labels);
  if (format === "schema") return { output_config: { format: { type: "json_schema", schema } } };
  if (format !== "tool") return {};
  return { tools: [{ ...VERDICT_TOOL, input_schema: schema }], tool_choice: { type: "tool", name: VERDICT_TOOL.name } };
}

function replyOf(message: Partial<Anthropic.Message> | null): Reply {
  const { content, usage, stop_reason, stop_details } = message ?? {};
  const tokens = { inputTokens: tokenCount(usage?.input_tokens), outputTokens: tokenCount(usage?.output_tokens) };
  if (!Array.isArray(content)) return { ...tokens, text: textOf(message), ending: "missing" };
  const call = content.find((block) => block.type === "tool_use");
  const text = call ? textOf(call.input) : content.map((block) => (block.type === "text" ? block.text : "")).join("");
  return { ...tokens, text: text || textOf(stop_details), ending: ENDINGS[stop_reason ?? ""] };
}

/** It sends no temperature, since newer models refuse any but the default. */
export function openProvider(connection: Connection): Provider {
  const client = new Anthropic(connection);
  return {
    formats: ["schema", "tool", "text"],
    async send(model, { prompt, labels }, format, signal) {
      const messages: Request["messages"] = [{ role: "user", content: prompt }];
      const request: Request = { model, max_tokens: MAX_TOKENS, messages, ...formatFields(format, labels) };
      return replyOf(await client.messages.create(request, { signal }));
    },
  };
}
