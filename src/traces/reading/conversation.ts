import { failureOf } from "../model/content.ts";
import { toolOf } from "../model/conventions.ts";
import type { Message } from "../model/messages.ts";
import { type FoldedSpan, SHOWN_IN_TOOL_SPAN } from "./fold-repeats.ts";

/** One thing that was said or done, and the span that recorded it. */
export interface Turn {
  spanId: string;
  message: Message;
  /** For a tool or a retriever: what it was given. */
  request?: string;
  error?: string;
}

const joined = (messages: readonly Message[]): string => messages.map(({ text }) => text).join("\n");

function spoken({ span }: FoldedSpan, messages: readonly Message[]): Turn[] {
  const untold = (message: Message): Message => ({
    ...message,
    calls: message.calls?.filter((call) => call.arguments !== SHOWN_IN_TOOL_SPAN),
  });
  return messages
    .map(untold)
    .filter(({ text, calls }) => text || calls?.length)
    .map((message) => ({ spanId: span.spanId, message: message.role ? message : { ...message, tool: span.name } }));
}

function closingTurns(foldedSpan: FoldedSpan, turns: readonly Turn[]): Turn[] {
  const { span, kind, input, output } = foldedSpan;
  const failure = span.status === "ERROR" ? (failureOf(span) ?? "Failed") : undefined;
  if (kind === "TOOL" || kind === "RETRIEVER") {
    const text = joined(output.messages) || (output.folded ? "(the same as before)" : "");
    const message = { role: "tool", tool: toolOf(span), text: text === failure ? "" : text };
    return [{ spanId: span.spanId, message, request: joined(input.messages), error: failure }];
  }
  // An error climbs through every parent, and is shown once.
  const error = turns.at(-1)?.error === failure ? undefined : failure;
  const lastAnswer = turns.findLast(({ message }) => message.role === "assistant" && message.text)?.message.text;
  const news = kind === "LLM" ? output.messages : output.messages.filter(({ text }) => text !== lastAnswer);
  return [
    ...spoken(foldedSpan, news),
    ...(error ? [{ spanId: span.spanId, message: { role: "", tool: span.name, text: "" }, error }] : []),
  ];
}

/** The folded spans in the order of time: a span's input before its children, and its output after them. */
export function toConversation(foldedSpans: readonly FoldedSpan[]): Turn[] {
  const turns: Turn[] = [];
  const open: FoldedSpan[] = [];
  function closeTo(depth: number): void {
    while (open.length > depth) turns.push(...closingTurns(open.pop() as FoldedSpan, turns));
  }
  for (const foldedSpan of foldedSpans) {
    closeTo(foldedSpan.depth);
    open.push(foldedSpan);
    if (foldedSpan.kind !== "TOOL" && foldedSpan.kind !== "RETRIEVER")
      turns.push(...spoken(foldedSpan, foldedSpan.input.messages));
  }
  closeTo(0);
  return turns;
}
