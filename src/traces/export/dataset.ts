import type { JsonObject } from "../../base/data/json.ts";
import { categoriesOf, hasFailure, toReviews } from "../coding/reviews.ts";
import { transcriptOf } from "../model/messages.ts";
import type { Span } from "../model/span.ts";
import { type Turn, toConversation } from "../reading/conversation.ts";
import { foldRepeats } from "../reading/fold-repeats.ts";
import { overviewOf } from "../reading/overview.ts";
import type { Annotations } from "../store/annotations.ts";

function turnText({ message, request, error }: Turn): string {
  const called = request === undefined ? message : { ...message, tool: `${message.tool}(${request})` };
  return [transcriptOf([called]), error && `(failed) ${error}`].filter(Boolean).join(" ");
}

/** A row for `eval_run`. `verdict` is what `eval_calibrate` holds a judge against. */
export function datasetRow(spans: readonly Span[], annotations: Annotations): JsonObject {
  const reviews = toReviews(annotations);
  const labels = [...new Set(reviews.flatMap(categoriesOf))];
  const turns = toConversation(foldRepeats(spans));
  return {
    id: spans[0]?.traceId,
    ...overviewOf(spans),
    context: turns
      .filter(({ message }) => message.role === "tool")
      .map(turnText)
      .join("\n\n"),
    transcript: turns.map(turnText).join("\n\n"),
    label: labels[0] ?? null,
    labels,
    notes: reviews.flatMap(({ notes }) => notes.map(({ text }) => text)),
    verdict: reviews.length === 0 ? null : reviews.some(hasFailure) ? "fail" : "pass",
  };
}
