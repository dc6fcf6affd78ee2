import { objectOf, textOf } from "../../base/data/values.ts";
import { contentOf } from "../model/content.ts";
import { kindOf } from "../model/conventions.ts";
import { type Message, transcriptOf } from "../model/messages.ts";
import type { Span } from "../model/span.ts";
import { rootOf } from "../model/summary.ts";
import { byStart, inTreeOrder } from "../model/tree.ts";
import { unwrapJson } from "../model/values.ts";

/** The text of a value such as `{"question": "…", "answer": ""}`, which has no other content. */
function soleText(text: string): string {
  const [only, another] = Object.values(objectOf(unwrapJson(text))).filter(
    (value) => !/^(?:|\[\]|\{\})$/.test(textOf(value)),
  );
  return typeof only === "string" && another === undefined ? only : text;
}

/** An input can hold a whole history, of which the last question is the new part. */
function question(messages: readonly Message[]): string {
  const asked = messages.findLast(({ role, text }) => role === "user" && text);
  return (
    asked?.text ??
    transcriptOf(
      messages.filter(({ role }) => role !== "system"),
      "",
    )
  );
}

function answer(messages: readonly Message[]): string {
  const said = messages.findLast(({ role }) => role === "assistant");
  return said ? said.text || transcriptOf([said], "assistant") : transcriptOf(messages, "");
}

function firstText(spans: readonly Span[], textIn: (span: Span) => string): string {
  for (const span of spans) {
    const text = textIn(span);
    if (text) return text;
  }
  return "";
}

/** What was asked and what was answered. Where the root does not say, as an HTTP span does not, the model calls do. */
export function overviewOf(spans: readonly Span[]): { input: string; output: string } {
  const root = rootOf(inTreeOrder(spans));
  const sorted = spans.toSorted(byStart);
  const calls = sorted.filter((span) => kindOf(span) === "LLM");
  return {
    input: soleText(firstText([root, ...calls, ...sorted], (span) => question(contentOf(span).input))),
    output: soleText(
      firstText([root, ...calls.toReversed(), ...sorted.toReversed()], (span) => answer(contentOf(span).output)),
    ),
  };
}
