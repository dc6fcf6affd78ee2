import { Failure } from "../../base/errors/failure.ts";
import type { Problem } from "../../base/errors/problem.ts";
import { type Target, toTarget } from "../model/annotation.ts";
import type { Project } from "../store/project.ts";
import { findSpanId, findTrace } from "../store/read-traces.ts";

export interface CodingProblem extends Problem {
  trace_id?: string;
}

/** The target with its ids in full. Throws if the project does not have it. */
export function resolveTarget(project: Project, { trace_id, span_id, session_id }: Partial<Target>): Target {
  if (trace_id) {
    const trace = findTrace(project, trace_id);
    return toTarget({ trace_id: trace.trace_id, span_id: span_id ? findSpanId(project, trace, span_id) : "" });
  }
  if (!session_id || span_id)
    throw new Failure("no_target", "Expected a trace_id, or else a session_id and no span_id.");
  if (
    project.column("SELECT 1 FROM traces WHERE project = ? AND session_id = ? LIMIT 1", project.id, session_id)
      .length === 0
  )
    throw new Failure(
      "not_found",
      `The project "${project.name}" has no session "${session_id}".`,
      "trace_read gives a trace's session_id.",
    );
  return toTarget({ session_id });
}

/** Applies each entry of a list. One that fails becomes a problem that names its place, and the others still count. */
export function applyEach<T>(
  noun: string,
  entries: readonly T[],
  apply: (entry: T, place: string) => void,
): CodingProblem[] {
  return entries.flatMap((entry, at) => {
    const place = `${noun} ${at + 1}`;
    try {
      apply(entry, place);
      return [];
    } catch (error) {
      if (!(error instanceof Failure)) throw error;
      const message = [`${place} was not saved.`, error.message, error.hint].filter(Boolean).join(" ");
      return [{ severity: "error", code: error.code, message }];
    }
  });
}
