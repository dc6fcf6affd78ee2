import type { JsonObject } from "../../base/data/json.ts";

/** With `labels` it asks for a verdict, and without them for free text. */
export interface Question {
  prompt: string;
  labels?: readonly string[];
}

/** The ways to ask for a verdict, from the strictest to one that any model takes. */
export type Format = "schema" | "tool" | "json" | "text";

export interface Reply {
  text: string;
  /** Why an answer of HTTP 200 is no answer. */
  ending?: "refused" | "cut_off" | "missing";
  inputTokens: number;
  outputTokens: number;
}

export interface Connection {
  baseURL: string;
  apiKey: string;
  maxRetries: 0;
  timeout: number;
  logLevel: "off";
  fetch: typeof fetch;
}

export interface Provider {
  formats: readonly Format[];
  /** Makes one request, and throws the SDK's own errors. */
  send(model: string, question: Question, format: Format, signal: AbortSignal): Promise<Reply>;
}

export const VERDICT_TOOL = { name: "verdict", description: "Record your reasoning and the label." };

/** The explanation comes first, so that the model reasons before it decides. */
export const verdictSchema = (labels: readonly string[] = []): JsonObject & { type: "object" } => ({
  type: "object",
  properties: { explanation: { type: "string" }, label: { type: "string", enum: labels } },
  required: ["explanation", "label"],
  additionalProperties: false,
});

/** Compatible servers leave counts out, or send them as text. */
export const tokenCount = (count: unknown): number => Number(count) || 0;
