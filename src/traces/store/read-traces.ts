import { parseJson } from "../../base/data/json.ts";
import { Failure } from "../../base/errors/failure.ts";
import { toId } from "../model/ids.ts";
import type { Origin, Span } from "../model/span.ts";
import type { Step } from "../model/summary.ts";
import type { Project } from "./project.ts";

const SHORTEST_PREFIX = 6;
const SHARED_COLUMNS = "span_id AS spanId, parent_id AS parentId, name, status, start_ns AS startNs, end_ns AS endNs";

export interface TraceRow {
  id: number;
  trace_id: string;
  name: string;
  session_id: string | null;
  duration_ms: number;
  spans: number;
  error_spans: number;
  input_tokens: number;
  output_tokens: number;
}

const SELECT_TRACES = `SELECT id, trace_id, name, session_id, duration_ms, spans, error_spans, input_tokens, output_tokens
  FROM traces`;

export const traceAt = (project: Project, id: number): TraceRow =>
  project.sql<TraceRow>(`${SELECT_TRACES} WHERE id = ?`).get(id) as TraceRow;

export const exactTrace = (project: Project, traceId: string): TraceRow | undefined =>
  project.sql<TraceRow>(`${SELECT_TRACES} WHERE project = ? AND trace_id = ?`).get(project.id, traceId);

/** By its id in any spelling, or by a start of it that no other trace shares. */
export function findTrace(project: Project, given: string): TraceRow {
  const id = toId(given) ?? given;
  const starting = project.sql<TraceRow>(
    `${SELECT_TRACES} WHERE project = ? AND trace_id > ? AND trace_id < ? LIMIT 2`,
  );
  const exact = exactTrace(project, id);
  if (exact) return exact;
  const [found, another] = id.length < SHORTEST_PREFIX ? [] : starting.all(project.id, id, `${id}\uFFFF`);
  if (found && !another) return found;
  if (found) throw new Failure("ambiguous_id", `Several trace ids start with "${given}".`, "Give the whole id.");
  throw new Failure("not_found", `The project "${project.name}" has no trace "${given}".`, "trace_sample lists ids.");
}

/** The whole id of one of a trace's spans, found as a trace is. */
export function findSpanId(project: Project, trace: TraceRow, given: string): string {
  const id = toId(given) ?? given;
  const query = "SELECT span_id FROM spans WHERE trace = ? AND span_id >= ? AND span_id < ? ORDER BY span_id LIMIT 2";
  const [found, another] = project.column<string>(query, trace.id, id, `${id}\uFFFF`);
  if (found === id || (found && !another && id.length >= SHORTEST_PREFIX)) return found;
  throw new Failure("not_found", `The trace ${trace.trace_id} has no span "${given}".`, "trace_read lists its spans.");
}

export function readSteps(project: Project, trace: number): Step[] {
  const query = `SELECT ${SHARED_COLUMNS}, kind, CAST(input_tokens AS REAL) AS inputTokens,
    CAST(output_tokens AS REAL) AS outputTokens, session_id AS sessionId FROM spans WHERE trace = ? ORDER BY rowid`;
  return project.sql<Step>(query).safeIntegers().all(trace);
}

type SpanRow = Omit<Span, "traceId" | "attributes" | "origin"> & { body: string; origin: string | null };

/** In the order of their import. */
export function readSpans(project: Project, { id, trace_id }: TraceRow): Span[] {
  const query = `SELECT ${SHARED_COLUMNS}, body, (SELECT body FROM origins WHERE id = origin) AS origin
    FROM spans WHERE trace = ? ORDER BY rowid`;
  const origins = new Map<string | null, Origin>();
  return project
    .sql<SpanRow>(query)
    .safeIntegers()
    .all(id)
    .map(({ body, origin, ...columns }) => {
      if (origin && !origins.has(origin)) origins.set(origin, parseJson(origin, "the store") as Origin);
      const rest = parseJson(body, "the store") as Pick<Span, "attributes">;
      return { traceId: trace_id, ...columns, ...rest, origin: origins.get(origin) };
    });
}
