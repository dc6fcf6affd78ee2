import { crc32 } from "node:zlib";
import type { Context } from "../../base/call/context.ts";
import { redactKeys } from "../../base/call/keys.ts";
import { groupBy } from "../../base/data/groups.ts";
import { stringifyJson } from "../../base/data/json.ts";
import type { Origin, Span } from "../model/span.ts";
import { type Step, summarise, toStep } from "../model/summary.ts";
import type { Project } from "./project.ts";
import { readSteps } from "./read-traces.ts";

const REFRESHED_AT_ONCE = 500;
const MOST_REMEMBERED_SHAPES = 10_000;
const SUMMARY_COLUMNS = `name, session_id, start_ns, duration_ms, spans, error_spans, input_tokens, output_tokens,
  shape, failed_from, failed_at`;
const SUMMARY_VALUES = `@name, @sessionId, @startNs, @durationMs, @spans, @errorSpans, @inputTokens, @outputTokens,
  @shape, @failedFrom, @failedAt`;
const SPAN_COLUMNS =
  "parent_id, name, kind, status, start_ns, end_ns, input_tokens, output_tokens, session_id, origin, body";
const SPAN_VALUES = "?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?";
const INSERT_TRACE = `INSERT INTO traces (project, trace_id, draw, ${SUMMARY_COLUMNS}) VALUES (?, ?, ?, ${SUMMARY_VALUES})`;
const INSERT_SPAN = `INSERT OR IGNORE INTO spans (trace, span_id, ${SPAN_COLUMNS}) VALUES (?, ?, ${SPAN_VALUES})`;
// Formats keep a time to different digits, so only a clearly later end marks a later copy.
const FINISH_SPAN = `UPDATE spans SET (${SPAN_COLUMNS}) = (${SPAN_VALUES})
  WHERE trace = ? AND span_id = ? AND end_ns + 1000000 <= ?`;

/** Stores spans and keeps the summaries of their traces. A span that is there already adds nothing. */
export class SpanWriter {
  readonly #context: Context;
  readonly #project: Project;
  readonly #origins = new WeakMap<Origin, number>();
  readonly #shapes = new Map<string, number>();
  /** The row ids of the traces that it was given spans of. */
  readonly traces = new Set<number>();
  added = 0;
  /** Spans that replaced an earlier, unfinished copy of themselves. */
  updated = 0;

  constructor(context: Context, project: Project) {
    this.#context = context;
    this.#project = project;
  }

  /** Call this inside a transaction. */
  write(spans: readonly Span[]): void {
    for (const [traceId, own] of groupBy(spans, (span) => [span.traceId])) this.#writeTrace(traceId, own);
  }

  /** Computes the summaries that are stale, also those that a killed import left. */
  async refresh(): Promise<void> {
    const project = this.#project;
    const stale = (): number[] => project.column(`SELECT id FROM traces WHERE stale LIMIT ${REFRESHED_AT_ONCE}`);
    const update = project.sql(`UPDATE traces SET (${SUMMARY_COLUMNS}) = (${SUMMARY_VALUES}), stale = 0 WHERE id = ?`);
    while (stale().length > 0) {
      project.write(() => {
        for (const id of stale()) update.run(this.#summaryValues(readSteps(project, id)), id);
      });
      await this.#context.yieldToEventLoop();
    }
  }

  #writeTrace(traceId: string, spans: readonly Span[]): void {
    const project = this.#project;
    const steps = spans.map(toStep);
    const known = project
      .sql<number>("SELECT id FROM traces WHERE project = ? AND trace_id = ?")
      .pluck()
      .get(project.id, traceId);
    const id = known ?? this.#insertTrace(traceId, steps);
    const changed = spans.filter((span, at) => this.#writeSpan(id, span, steps[at] as Step)).length;
    const summaryHolds =
      known === undefined ? new Set(steps.map(({ spanId }) => spanId)).size === steps.length : !changed;
    if (!summaryHolds) project.sql("UPDATE traces SET stale = 1, searchable = 0 WHERE id = ?").run(id);
    this.traces.add(id);
  }

  #insertTrace(traceId: string, steps: readonly Step[]): number {
    const { lastInsertRowid } = this.#project
      .sql(INSERT_TRACE)
      .run(this.#project.id, traceId, crc32(traceId), this.#summaryValues(steps));
    return Number(lastInsertRowid);
  }

  #writeSpan(trace: number, span: Span, step: Step): boolean {
    const { attributes, statusMessage, events, links, otelKind } = span;
    // Some instrumentations record request headers.
    const body = redactKeys(stringifyJson({ attributes, statusMessage, events, links, otelKind }), this.#context.env);
    const { parentId, name, kind, status, startNs, endNs, inputTokens, outputTokens, sessionId } = step;
    const origin = span.origin ? this.#originId(span.origin) : null;
    const values = [parentId, name, kind, status, startNs, endNs, inputTokens, outputTokens, sessionId, origin, body];
    if (this.#project.sql(INSERT_SPAN).run(trace, span.spanId, ...values).changes) this.added++;
    else if (this.#project.sql(FINISH_SPAN).run(...values, trace, span.spanId, endNs).changes) this.updated++;
    else return false;
    return true;
  }

  #summaryValues(steps: readonly Step[]) {
    const summary = summarise(steps);
    if (this.#shapes.size > MOST_REMEMBERED_SHAPES) this.#shapes.clear();
    const shape = this.#shapes.get(summary.shape) ?? this.#intern("shapes", summary.shape);
    this.#shapes.set(summary.shape, shape);
    return { ...summary, shape };
  }

  #originId(origin: Origin): number {
    const id = this.#origins.get(origin) ?? this.#intern("origins", stringifyJson(origin));
    this.#origins.set(origin, id);
    return id;
  }

  #intern(table: "origins" | "shapes", body: string): number {
    const [id] = this.#project.column<number>(`SELECT id FROM ${table} WHERE body = ?`, body);
    return id ?? Number(this.#project.sql(`INSERT INTO ${table} (body) VALUES (?)`).run(body).lastInsertRowid);
  }
}
