import * as z from "zod";
import type { Context } from "../../base/call/context.ts";
import { categoriesInUse, taxonomyOf, toLabel } from "../coding/labels.ts";
import { assertSkippable, noteWarnings, toNote } from "../coding/notes.ts";
import { isCategory, toReviews } from "../coding/reviews.ts";
import { saturationOf } from "../coding/saturation.ts";
import { uncodedNotes } from "../coding/taxonomy-checks.ts";
import type { Author } from "../model/annotation.ts";
import { readTrace } from "../reading/read.ts";
import { type SampleRequest, sampleTraces } from "../reading/sample.ts";
import { allAnnotations, annotationsOn, removeLabel, removeNote, saveLabel, saveNote } from "../store/annotations.ts";
import { existingProject, type Project } from "../store/project.ts";
import { findTrace, readSpans } from "../store/read-traces.ts";
import { traceView } from "./trace-view.ts";

const QUEUE_LENGTH = 30;

export interface ReviewOptions extends Omit<SampleRequest, "size" | "unseenBy"> {
  project?: string;
  reviewer: string;
  /** Go through the traces that have notes and no label, in place of a sample. */
  uncoded?: boolean;
}

/** A note, a label or a skip on the trace in view. */
export const reviewEntry = z.object({
  span_id: z.string(),
  text: z.string().optional(),
  label: z.string().optional(),
  skip: z.boolean().optional(),
});
type ReviewEntry = z.output<typeof reviewEntry>;

/** What the review page can ask for. Each answer is read afresh, since a server may be writing too. */
export class ReviewApi {
  readonly #context: Context;
  readonly #options: ReviewOptions;
  readonly #author: Author;

  constructor(context: Context, options: ReviewOptions) {
    this.#context = context;
    this.#options = options;
    this.#author = { reviewer: options.reviewer, annotator_kind: "HUMAN" };
  }

  get project(): Project {
    return existingProject(this.#context.workspace, this.#options.project);
  }

  /** The next traces to read, without those that the page has shown already. */
  async queue(shown: readonly string[]): Promise<string[]> {
    const { project } = this;
    const { uncoded, reviewer } = this.#options;
    const request = { ...this.#options, size: QUEUE_LENGTH, unseenBy: reviewer, without: shown };
    if (!uncoded) return (await sampleTraces(this.#context, project, request)).traces.map(({ trace_id }) => trace_id);
    const noted = uncodedNotes(toReviews(allAnnotations(project))).map(({ trace_id }) => trace_id);
    return [...new Set(noted)].filter((id) => id && !shown.includes(id));
  }

  view(traceId: string) {
    const { project } = this;
    const trace = findTrace(project, traceId);
    return { ...traceView(trace, readSpans(project, trace)), ...this.#reviewState(project, trace.trace_id) };
  }

  span(trace_id: string, span_id: string) {
    return readTrace(this.project, { trace_id, span_id });
  }

  /** Applies both lists or neither. The page undoes a change by sending them the other way round. */
  change(trace_id: string, remove: readonly ReviewEntry[], add: readonly ReviewEntry[]) {
    const { project } = this;
    const taxonomy = taxonomyOf(project);
    const entryFor = ({ label, ...mark }: ReviewEntry, removing: boolean) =>
      label === undefined
        ? toNote(project, { ...mark, trace_id }, this.#author)
        : toLabel(project, taxonomy, { ...mark, trace_id, label, remove: removing }, this.#author);
    project.write(() => {
      for (const entry of remove.map((mark) => entryFor(mark, true)))
        "text" in entry ? removeNote(project, entry) : removeLabel(project, entry);
      for (const entry of add.map((mark) => entryFor(mark, false))) {
        if ("text" in entry && entry.text === null) assertSkippable(project, entry);
        "text" in entry ? saveNote(project, entry) : saveLabel(project, entry);
      }
    });
    return this.#reviewState(project, trace_id);
  }

  #reviewState(project: Project, trace_id: string) {
    const { reviewer } = this.#author;
    const { notes, labels } = annotationsOn(project, { trace_id, session_id: null });
    const isOwn = (entry: Author): boolean => entry.reviewer === reviewer && entry.annotator_kind === "HUMAN";
    const marks = [
      ...notes.map((note) => ({
        by: note,
        mark: { span_id: note.span_id, ...(note.text ? { text: note.text } : { skip: true }) },
      })),
      ...labels
        .filter(isCategory)
        .map((label) => ({ by: label, mark: { span_id: label.span_id, label: label.label } })),
    ];
    const taxonomy = taxonomyOf(project);
    return {
      trace_id,
      own: marks.filter(({ by }) => isOwn(by)).map(({ mark }) => mark),
      others: marks.filter(({ by }) => !isOwn(by)).map(({ by, mark }) => ({ ...mark, reviewer: by.reviewer })),
      warnings: notes.filter(isOwn).flatMap((note) => noteWarnings(project, note).map(({ message }) => message)),
      categories: taxonomy.length ? taxonomy : categoriesInUse(project).map((name) => ({ name })),
      total: project.column<number>("SELECT count(*) FROM traces WHERE project = ?", project.id)[0],
      saturation: saturationOf(toReviews(allAnnotations(project), reviewer)),
    };
  }
}
