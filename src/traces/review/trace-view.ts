import { stringifyJson } from "../../base/data/json.ts";
import { badge } from "../../base/html/components.ts";
import { type Child, html, type Markup } from "../../base/html/markup.ts";
import { clip, plural } from "../../base/text/wording.ts";
import type { Span } from "../model/span.ts";
import { unwrapJson } from "../model/values.ts";
import { type Turn, toConversation } from "../reading/conversation.ts";
import { type FoldedSpan, foldRepeats } from "../reading/fold-repeats.ts";
import type { TraceRow } from "../store/read-traces.ts";

const LONGEST_TEXT = 100_000;
const LONGEST_OPEN_ANSWER = 3000;
const LONGEST_OPEN_DATA = 300;
const DEEPEST_INDENT = 10;

function duration(milliseconds: number): string {
  if (milliseconds < 1) return "";
  return milliseconds < 1000 ? `${Math.round(milliseconds)} ms` : `${(milliseconds / 1000).toFixed(1)} s`;
}

function indented(text: string): string {
  const value = unwrapJson(text);
  return typeof value === "string" ? text : stringifyJson(value, 2);
}

/** Long text starts folded, behind its first words. */
function foldable(text: string, longestOpen: number, isData: boolean): Child {
  if (!text) return false;
  const style = isData ? "text data" : "text";
  if (text.length <= longestOpen) return html`<div class="${style}">${text}</div>`;
  return html`<details><summary class="${style}"><span>${text.slice(0, 160).replace(/\s+/g, " ")}…</span> <i>${plural(text.length, "character")}</i></summary>
<div class="${style}">${clip(isData ? indented(text) : text, LONGEST_TEXT)}</div></details>`;
}

function turnView({ spanId, message, request, error }: Turn): Markup {
  const { role, text, tool, calls = [] } = message;
  const speaks = role === "user" || role === "assistant";
  const style = ["turn", speaks ? role : "aside", error && "failed"].filter(Boolean).join(" ");
  return html`<article class="${style}" data-span="${spanId}">
<h3>${role === "tool" ? html`tool <code>${tool}</code>` : role || tool} ${error && badge("error", "bad")}</h3>
${request && html`<div class="request">${foldable(request, LONGEST_OPEN_DATA, true)}</div>`}
${foldable(text, speaks ? LONGEST_OPEN_ANSWER : LONGEST_OPEN_DATA, !speaks && role !== "system")}
${calls.map((call) => foldable(`→ ${call.name}(${call.arguments})`, LONGEST_OPEN_DATA, true))}
${error && html`<div class="text data bad">${clip(error, LONGEST_TEXT)}</div>`}</article>`;
}

function treeRow({ span, kind, depth }: FoldedSpan): Markup {
  const failed = span.status === "ERROR";
  return html`<li><button type="button" data-span="${span.spanId}" data-name="${span.name}" title="${kind} ${span.name}"
class="${failed && "bad"}" style="padding-left: ${0.4 + 0.7 * Math.min(depth, DEEPEST_INDENT)}rem">
<span>${failed && "✕ "}${span.name}</span><small>${duration(Number(span.endNs - span.startNs) / 1e6)}</small></button></li>`;
}

/** The parts of the review page that show one trace. */
export function traceView(
  trace: TraceRow,
  spans: readonly Span[],
): Record<"heading" | "tree" | "conversation", string> {
  const foldedSpans = foldRepeats(spans);
  const turns = toConversation(foldedSpans);
  const tokens = trace.input_tokens + trace.output_tokens;
  const facts = [plural(trace.spans, "span"), duration(trace.duration_ms), tokens && plural(tokens, "token")].filter(
    Boolean,
  );
  const empty = html`<p class="muted">This trace records no inputs or outputs. Choose a span to see its attributes.</p>`;
  return {
    heading:
      html`<strong>${trace.name}</strong> <span class="muted">${facts.join(" · ")} · <code>${trace.trace_id}</code></span>`
        .text,
    tree: html`${foldedSpans.map(treeRow)}`.text,
    conversation: html`${turns.length ? turns.map(turnView) : empty}`.text,
  };
}
