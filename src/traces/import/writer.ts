import type { Context } from "../../base/call/context.ts";
import { errorMessage } from "../../base/errors/failure.ts";
import { parseTaxonomy } from "../coding/taxonomy.ts";
import type { Sink } from "../formats/format.ts";
import { extractAnnotations } from "../formats/phoenix-annotations.ts";
import type { Label, Note, Target } from "../model/annotation.ts";
import { BadRecord, type Span } from "../model/span.ts";
import { saveLabel, saveNote, storedTaxonomy, storeTaxonomy } from "../store/annotations.ts";
import { openProject, type Project } from "../store/project.ts";
import { SpanWriter } from "../store/write-spans.ts";

const SPANS_PER_COMMIT = 4000;
const LONGEST_WAIT_MS = 100;
const MOST_LISTED_REJECTIONS = 50;

/** Takes what readers find and commits it in batches. Whatever was committed survives a kill. */
export class ImportWriter implements Sink {
  readonly #context: Context;
  readonly #writer: SpanWriter;
  readonly #spans: Span[] = [];
  readonly #notes: Note[] = [];
  readonly #labels: Label[] = [];
  readonly #rejected: { file: string; line: number; reason: string }[] = [];
  readonly #counts = { spans: 0, notes: 0, labels: 0, rejected_total: 0 };
  #commitDue = 0;
  readonly project: Project;
  readonly formats = new Set<string>();
  /** Where the record being read stands. */
  file = "";
  line = 0;

  constructor(context: Context, project?: string) {
    this.#context = context;
    this.project = openProject(context.workspace, project);
    this.#writer = new SpanWriter(context, this.project);
  }

  span(span: Span): void {
    extractAnnotations(span, this);
    this.#spans.push(span);
    this.#counts.spans++;
  }

  note(note: Note): void {
    this.#notes.push(this.#placed(note));
  }

  label(label: Label): void {
    this.#labels.push(this.#placed(label));
  }

  /** A project's own taxonomy is never replaced by an import. */
  taxonomy(yaml: string): void {
    try {
      parseTaxonomy(yaml, "taxonomy");
    } catch (error) {
      throw new BadRecord(errorMessage(error));
    }
    if (storedTaxonomy(this.project) === null) storeTaxonomy(this.project, yaml);
  }

  attempt(read: () => void): void {
    try {
      read();
    } catch (error) {
      if (error instanceof RangeError) this.reject("the record is nested too deeply");
      else if (error instanceof BadRecord) this.reject(error.message);
      else throw error;
    }
  }

  reject(reason: string): void {
    if (this.#counts.rejected_total++ < MOST_LISTED_REJECTIONS)
      this.#rejected.push({ file: this.file, line: this.line, reason });
  }

  /** Call this between batches of records. The time limit bounds memory where spans are huge. */
  async pause(): Promise<void> {
    if (this.#spans.length >= SPANS_PER_COMMIT || performance.now() > this.#commitDue) this.commit();
    this.#context.progress(this.#counts.spans, undefined, `spans read from ${this.file}`);
    await this.#context.yieldToEventLoop();
  }

  commit(): void {
    const { project } = this;
    project.write(() => {
      this.#writer.write(this.#spans.splice(0));
      this.#counts.notes += this.#notes.splice(0).filter((note) => saveNote(project, note)).length;
      this.#counts.labels += this.#labels.splice(0).filter((label) => saveLabel(project, label)).length;
    });
    this.#commitDue = performance.now() + LONGEST_WAIT_MS;
  }

  async finish() {
    this.commit();
    await this.#writer.refresh();
    const { traces, added, updated } = this.#writer;
    const { spans, ...others } = this.#counts;
    return {
      format: [...this.formats].join(", "),
      traces: traces.size,
      spans,
      added,
      updated,
      ...others,
      rejected: this.#rejected,
    };
  }

  /** Phoenix names a span without its trace. */
  #placed<T extends Target>(target: T): T {
    if (target.trace_id || target.session_id) return target;
    if (!target.span_id) throw new BadRecord("expected the id of a trace, span or session on a note or label");
    this.commit();
    const query = "SELECT trace_id FROM traces JOIN spans ON trace = id WHERE project = ? AND span_id = ? LIMIT 1";
    const [trace_id] = this.project.column<string>(query, this.project.id, target.span_id);
    if (!trace_id)
      throw new BadRecord(`the project has no span ${target.span_id}; import the spans before their annotations`);
    return { ...target, trace_id };
  }
}

/** Stores one batch, such as a request of a live exporter. */
export function importSpans(context: Context, spans: readonly Span[], project?: string) {
  const importWriter = new ImportWriter(context, project);
  for (const span of spans) importWriter.attempt(() => importWriter.span(span));
  return importWriter.finish();
}
