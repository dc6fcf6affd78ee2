import { Failure } from "../../base/errors/failure.ts";
import { hasErrors, worstFirst } from "../../base/errors/problem.ts";
import { clip } from "../../base/text/wording.ts";
import type { Author, Note } from "../model/annotation.ts";
import { allAnnotations, annotationsOn, removeNote, saveNote } from "../store/annotations.ts";
import type { Project } from "../store/project.ts";
import { findTrace, readSpans } from "../store/read-traces.ts";
import { searchableText } from "../store/search.ts";
import { applyEach, type CodingProblem, resolveTarget } from "./entries.ts";
import { unfoundQuotes, weaknessOf } from "./note-quality.ts";
import { hasFailure, toReviews } from "./reviews.ts";
import { saturationOf } from "./saturation.ts";

export interface NoteEntry {
  trace_id: string;
  span_id?: string;
  text?: string;
  skip?: boolean;
  remove?: boolean;
}

export function toNote(project: Project, entry: NoteEntry, author: Author): Note {
  const text = entry.text?.trim() || null;
  if (entry.skip && text)
    throw new Failure("bad_note", "It has both text and skip.", "A skip says that nothing went wrong.");
  if (!entry.skip && !text) throw new Failure("bad_note", "It has neither text nor skip.");
  const target = resolveTarget(project, entry.skip ? { trace_id: entry.trace_id } : entry);
  return { ...target, ...author, created_at: new Date().toISOString(), text };
}

export function noteWarnings(project: Project, { trace_id, text }: Note): CodingProblem[] {
  if (text === null) return [];
  const weakness = weaknessOf(text);
  const traceText = (): string => searchableText(readSpans(project, findTrace(project, trace_id)));
  const warnings = [
    ...(weakness ? [{ code: weakness.code, message: `"${clip(text, 60)}" ${weakness.message}` }] : []),
    ...unfoundQuotes(text, traceText).map((quote) => ({
      code: "quote_not_found",
      message: `The note quotes "${clip(quote, 100)}", which is nowhere in this trace. Check the words and the trace id.`,
    })),
  ];
  return warnings.map((warning) => ({ severity: "warning", ...warning, trace_id }));
}

export function assertSkippable(project: Project, { trace_id, reviewer }: Note): void {
  if (toReviews(annotationsOn(project, { trace_id, session_id: null }), reviewer).some(hasFailure))
    throw new Failure(
      "already_noted",
      `${reviewer} has recorded a failure in this trace.`,
      "Remove the note or label before skipping it.",
    );
}

/** Open coding: saves notes and skips, questions the weak ones, and says whether it is time to stop. */
export function takeNotes(project: Project, entries: readonly NoteEntry[], author: Author) {
  const counts = { saved: 0, removed: 0 };
  const warnings: CodingProblem[] = [];
  const errors = project.write(() =>
    applyEach("Note", entries, (entry) => {
      const note = toNote(project, entry, author);
      if (entry.remove) {
        if (!removeNote(project, note))
          throw new Failure("not_found", `${author.reviewer} has no such note there to remove.`);
        counts.removed++;
        return;
      }
      if (note.text === null) assertSkippable(project, note);
      if (saveNote(project, note)) counts.saved++;
      warnings.push(...noteWarnings(project, note));
    }),
  );
  const problems = worstFirst([...errors, ...warnings]);
  return {
    ok: !hasErrors(problems),
    ...counts,
    problems,
    saturation: saturationOf(toReviews(allAnnotations(project), author.reviewer)),
  };
}
