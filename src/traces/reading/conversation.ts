import { failureOf } from "../model/content.ts";
import { toolOf } from "../model/conventions.ts";
import type { Message } from "../model/messages.ts";
import { type Scene, TOLD_BY_TOOL } from "./story.ts";

/** One thing that was said or done, and the span that recorded it. */
export interface Turn {
  spanId: string;
  message: Message;
  /** For a tool or a retriever: what it was given. */
  request?: string;
  error?: string;
}

const joined = (messages: readonly Message[]): string => messages.map(({ text }) => text).join("\n");

function spoken({ span }: Scene, messages: readonly Message[]): Turn[] {
  const untold = (message: Message): Message => ({
    ...message,
    calls: message.calls?.filter((call) => call.arguments !== TOLD_BY_TOOL),
  });
  return messages
    .map(untold)
    .filter(({ text, calls }) => text || calls?.length)
    .map((message) => ({ spanId: span.spanId, message: message.role ? message : { ...message, tool: span.name } }));
}

function closingTurns(scene: Scene, turns: readonly Turn[]): Turn[] {
  const { span, kind, input, output } = scene;
  const failure = span.status === "ERROR" ? (failureOf(span) ?? "Failed") : undefined;
  if (kind === "TOOL" || kind === "RETRIEVER") {
    const text = joined(output.messages) || (output.folded ? "(the same as before)" : "");
    const message = { role: "tool", tool: toolOf(span), text: text === failure ? "" : text };
    return [{ spanId: span.spanId, message, request: joined(input.messages), error: failure }];
  }
  // An error climbs through every parent, and is told once.
  const error = turns.at(-1)?.error === failure ? undefined : failure;
  const lastAnswer = turns.findLast(({ message }) => message.role === "assistant" && message.text)?.message.text;
  const news = kind === "LLM" ? output.messages : output.messages.filter(({ text }) => text !== lastAnswer);
  return [
    ...spoken(scene, news),
    ...(error ? [{ spanId: span.spanId, message: { role: "", tool: span.name, text: "" }, error }] : []),
  ];
}

/** A story in the order of time: a span's input before its children, and its output after them. */
export function toConversation(scenes: readonly Scene[]): Turn[] {
  const turns: Turn[] = [];
  const open: Scene[] = [];
  function closeTo(depth: number): void {
    while (open.length > depth) turns.push(...closingTurns(open.pop() as Scene, turns));
  }
  for (const scene of scenes) {
    closeTo(scene.depth);
    open.push(scene);
    if (scene.kind !== "TOOL" && scene.kind !== "RETRIEVER") turns.push(...spoken(scene, scene.input.messages));
  }
  closeTo(0);
  return turns;
}
