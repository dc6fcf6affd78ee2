import { setTimeout as sleep } from "node:timers/promises";
import type { Context } from "../../base/call/context.ts";
import type { JsonObject } from "../../base/data/json.ts";
import { objectOf, textOf } from "../../base/data/values.ts";
import { kindOf } from "../model/conventions.ts";
import type { Span } from "../model/span.ts";
import { toIso } from "../model/time.ts";
import type { Project } from "../store/project.ts";
import { readSpans, traceAt } from "../store/read-traces.ts";
import { inBatches, type Phoenix, projectPath } from "./client.ts";

const TRACES_PER_ROUND = 25;
const SPANS_PER_REQUEST = 500;
const POLL_MS = 200;
const MOST_IDLE_POLLS = 100;

const toPhoenixSpan = (span: Span): JsonObject => ({
  name: span.name,
  context: { trace_id: span.traceId, span_id: span.spanId },
  span_kind: kindOf(span),
  parent_id: span.parentId,
  start_time: toIso(span.startNs),
  end_time: toIso(span.endNs),
  status_code: span.status,
  status_message: span.statusMessage ?? "",
  attributes: span.attributes,
  events: (span.events ?? []).map(({ name, time_ns, attributes }) => ({
    name,
    timestamp: toIso(BigInt(time_ns)),
    attributes,
  })),
});

async function absentFrom(phoenix: Phoenix, path: string, spans: readonly Span[]): Promise<Span[]> {
  const present = new Set<string>();
  for await (const { context } of phoenix.byIds(
    path,
    "trace_id",
    spans.map(({ traceId }) => traceId),
  ))
    present.add(textOf(objectOf(context).span_id));
  return spans.filter(({ spanId }) => !present.has(spanId));
}

/** Phoenix only queues what it accepts, and a note on a span that is still queued would be refused. */
async function waitUntilStored(
  phoenix: Phoenix,
  path: string,
  spans: readonly Span[],
  signal: AbortSignal,
): Promise<number> {
  let waiting = spans;
  for (let idle = 0; waiting.length > 0 && idle < MOST_IDLE_POLLS; ) {
    await sleep(POLL_MS, undefined, { signal });
    const still = await absentFrom(phoenix, path, waiting);
    idle = still.length < waiting.length ? 0 : idle + 1;
    waiting = still;
  }
  return waiting.length;
}

/** Sends the spans that a Phoenix project lacks. One duplicate would make Phoenix refuse a whole request. */
export async function uploadTraces(
  context: Context,
  phoenix: Phoenix,
  project: Project,
  ids: readonly number[],
  name: string,
) {
  const path = `${projectPath(name)}/spans`;
  const outcome = { spans: 0, lost: 0, traces: new Set<string>() };
  let done = 0;
  for (const round of inBatches(ids, TRACES_PER_ROUND)) {
    const spans = await absentFrom(
      phoenix,
      path,
      round.flatMap((id) => readSpans(project, traceAt(project, id))),
    );
    for (const batch of inBatches(spans, SPANS_PER_REQUEST))
      await phoenix.request("POST", path, {}, { data: batch.map(toPhoenixSpan) });
    const lost = await waitUntilStored(phoenix, path, spans, context.signal);
    outcome.spans += spans.length - lost;
    outcome.lost += lost;
    for (const { traceId } of spans) outcome.traces.add(traceId);
    done += round.length;
    context.progress(done, ids.length, "traces sent to Phoenix");
  }
  return outcome;
}
