import { textOf } from "../../base/data/values.ts";
import { clip } from "../../base/text/wording.ts";
import { shown } from "../model/annotation.ts";
import { contentOf, errorOf, failureOf } from "../model/content.ts";
import { kindOf, modelOf } from "../model/conventions.ts";
import { type Message, transcriptOf } from "../model/messages.ts";
import type { Span } from "../model/span.ts";
import { deepest, inTreeOrder } from "../model/tree.ts";
import { annotationsOn } from "../store/annotations.ts";
import type { Project } from "../store/project.ts";
import { findSpanId, findTrace, readSpans } from "../store/read-traces.ts";
import { type FoldedMessages, type FoldedSpan, foldNotice, foldRepeats } from "./fold-repeats.ts";

/** A 16 KB result, less what the host adds. */
const ROOM_BYTES = 15_000;
/** Lengths per message, tried in turn until the trace fits. With the last it takes several pages. */
const MESSAGE_LENGTHS = [4000, 2500, 1600, 1100, 800, 600, 450, 350, 250];
const LONGEST_FIELD = 2000;
const LONGEST_ERROR = 1500;
const MOST_LISTED_ERRORS = 8;
const PART_LENGTH = 3000;

/** Keeps both ends, since a stack trace or a log ends with its cause. */
function clipMiddle(text: string, length: number): string {
  if (text.length <= length + 40) return text;
  return `${clip(text.slice(0, -length / 2), length / 2)} ${text.slice(-length / 2).replace(/^[\uDC00-\uDFFF]/, "")}`;
}

function foldedText(folded: FoldedMessages, length: number, speaker: string): string {
  const shorten = (message: Message): Message => ({
    ...message,
    text: clip(message.text.trim(), length),
    calls: message.calls?.map((call) => ({ ...call, arguments: clip(call.arguments, length) })),
  });
  const text = [foldNotice(folded), transcriptOf(folded.messages.map(shorten), speaker)].filter(Boolean).join("\n");
  return clipMiddle(text, Math.max(length * 1.5, LONGEST_FIELD));
}

function toRow({ span, kind, input, output }: Omit<FoldedSpan, "depth">, length: number) {
  const error = errorOf(span);
  const outputLength = span.status === "ERROR" && !error ? Math.max(length, LONGEST_ERROR) : length;
  return {
    span_id: span.spanId,
    parent_id: span.parentId,
    name: span.name,
    kind,
    status: span.status,
    start_ns: String(span.startNs),
    duration_ms: Math.round(Number(span.endNs - span.startNs) / 1e6) || undefined,
    input: foldedText(input, length, ""),
    output: foldedText(output, outputLength, kind === "LLM" ? "assistant" : ""),
    error: error && clipMiddle(error, LONGEST_ERROR),
  };
}

function fittedRows(foldedSpans: readonly FoldedSpan[], room: number) {
  for (const length of MESSAGE_LENGTHS.slice(0, -1)) {
    let left = room;
    const fits = foldedSpans.every((foldedSpan) => {
      left -= Buffer.byteLength(JSON.stringify(toRow(foldedSpan, length))) + 1;
      return left >= 0;
    });
    if (fits) return foldedSpans.map((foldedSpan) => toRow(foldedSpan, length));
  }
  return foldedSpans.map((foldedSpan) => toRow(foldedSpan, MESSAGE_LENGTHS.at(-1) as number));
}

/** All of one span, cut into parts that fit a page. An attribute that the input or output shows is not repeated. */
function detailsOf(span: Span, input: string, output: string) {
  const isShown = (text: string): boolean => text.length > 200 && (input.includes(text) || output.includes(text));
  const fields: [string, unknown][] = [
    ["error", errorOf(span)],
    ["input", input],
    ["output", output],
    ...Object.entries(span.attributes).filter(([, value]) => !isShown(textOf(value))),
    ...(span.events ?? []).map(({ name, attributes }): [string, unknown] => [`event ${name}`, attributes]),
    ["links", span.links],
    ...Object.entries(span.origin?.resource ?? {}).map(([key, value]): [string, unknown] => [`resource ${key}`, value]),
  ];
  const parts = new RegExp(`.{1,${PART_LENGTH}}`, "gsu");
  return fields.flatMap(([field, value]) => (textOf(value).match(parts) ?? []).map((text) => ({ field, text })));
}

function readOneSpan(span: Span) {
  const { input, output } = contentOf(span);
  const kind = kindOf(span);
  const row = toRow(
    { span, kind, input: { messages: input, folded: 0 }, output: { messages: output, folded: 0 } },
    PART_LENGTH,
  );
  const whole = { input: transcriptOf(input, ""), output: transcriptOf(output, kind === "LLM" ? "assistant" : "") };
  const details = detailsOf(span, whole.input, whole.output).filter(
    ({ field }) => !(field in whole) || row[field as "input"] !== whole[field as "input"],
  );
  return { spans: [{ ...row, model: modelOf(span) }], details };
}

/** A trace shortened to fit a result, or one span of it whole. */
export function readTrace(project: Project, request: { trace_id: string; span_id?: string; full?: boolean }) {
  const trace = findTrace(project, request.trace_id);
  const spans = readSpans(project, trace);
  const { notes, labels } = annotationsOn(project, trace);
  const hasFailed = ({ status }: Span): boolean => status === "ERROR";
  // Causes come before the parents that only passed an error on.
  const causes = deepest(inTreeOrder(spans), hasFailed).map(({ span }) => span);
  const failed = [...new Set([...causes, ...spans.filter(hasFailed)])];
  const frame = {
    trace_id: trace.trace_id,
    session_id: trace.session_id ?? undefined,
    total: spans.length,
    error_spans: failed.length,
    // On every page, so that a reader who stops at the first still learns of them.
    errors: failed
      .slice(0, MOST_LISTED_ERRORS)
      .map((span) => ({ span_id: span.spanId, name: span.name, message: clipMiddle(failureOf(span) ?? "", 160) })),
    notes: notes.map((note) => ({ ...shown({ ...note, trace_id: "" }), skip: note.text === null || undefined })),
    labels: labels.map((label) => shown({ ...label, trace_id: "" })),
  };
  if (request.span_id) {
    const spanId = findSpanId(project, trace, request.span_id);
    return { ...frame, ...readOneSpan(spans.find((span) => span.spanId === spanId) as Span) };
  }
  const foldedSpans = foldRepeats(spans);
  const room = ROOM_BYTES - Buffer.byteLength(JSON.stringify(frame));
  return {
    ...frame,
    spans: request.full
      ? foldedSpans.map((foldedSpan) => toRow(foldedSpan, MESSAGE_LENGTHS[0] as number))
      : fittedRows(foldedSpans, room),
  };
}
