import { CATEGORY, type Label, type Note } from "../model/annotation.ts";
import type { Project } from "./project.ts";
import type { TraceRow } from "./read-traces.ts";

const SHARED = ["trace_id", "span_id", "session_id", "reviewer", "annotator_kind", "created_at", "identifier"];
const COLUMNS = { notes: [...SHARED, "text"], labels: [...SHARED, "name", "label", "score", "explanation"] };
// With the kind in it, a model that takes a person's name cannot change what the person wrote.
const SAME_AUTHOR = "reviewer = @reviewer AND annotator_kind = @annotator_kind";
const SAME_PLACE = `project = @project AND trace_id = @trace_id AND span_id = @span_id AND session_id = @session_id
  AND ${SAME_AUTHOR}`;

type Table = keyof typeof COLUMNS;

const insertInto = (table: Table): string =>
  `INSERT INTO ${table} (project, ${COLUMNS[table]}) VALUES (@project, ${COLUMNS[table].map((column) => `@${column}`)})`;

const run = (project: Project, sql: string, row: Note | Label): boolean =>
  project.sql(sql).run({ identifier: null, ...row, project: project.id }).changes > 0;

/** A reviewer who has found a failure in a trace no longer holds that it is fine. */
function withdrawSkip(project: Project, found: Note | Label): void {
  run(
    project,
    `DELETE FROM notes WHERE project = @project AND trace_id = @trace_id AND ${SAME_AUTHOR} AND text IS NULL`,
    found,
  );
}

/** False if the same reviewer has written the same there before. */
export function saveNote(project: Project, note: Note): boolean {
  if (note.text !== null) withdrawSkip(project, note);
  // Phoenix replaces a note that has an identifier, so this is the same note, edited.
  if (note.identifier)
    run(project, `DELETE FROM notes WHERE ${SAME_PLACE} AND identifier = @identifier AND text != @text`, note);
  return run(project, `${insertInto("notes")} ON CONFLICT DO NOTHING`, note);
}

/** A place can have several failures, and so several categories. Under any other name it has one value. */
export function saveLabel(project: Project, label: Label): boolean {
  const replaced = label.name === CATEGORY ? "AND identifier = @identifier" : "";
  run(project, `DELETE FROM labels WHERE ${SAME_PLACE} AND name = @name AND label IS NOT @label ${replaced}`, label);
  if (label.name === CATEGORY) withdrawSkip(project, label);
  const values = "(ifnull(@score, score), ifnull(@explanation, explanation))";
  const update = `UPDATE SET (score, explanation) = ${values} WHERE (score, explanation) IS NOT ${values}`;
  return run(project, `${insertInto("labels")} ON CONFLICT DO ${update}`, label);
}

export const removeNote = (project: Project, note: Note): boolean =>
  run(project, `DELETE FROM notes WHERE ${SAME_PLACE} AND text IS @text`, note);

export const removeLabel = (project: Project, label: Label): boolean =>
  run(project, `DELETE FROM labels WHERE ${SAME_PLACE} AND name = @name AND label IS @label`, label);

/** Returns how many labels moved. Where a place has both categories, one label is left. */
export function relabel(project: Project, from: string, to: string): number {
  const where = "WHERE project = ? AND name = ? AND label = ?";
  const moved = project
    .sql(`UPDATE OR IGNORE labels SET label = ?, renamed = 1 ${where}`)
    .run(to, project.id, CATEGORY, from);
  return moved.changes + project.sql(`DELETE FROM labels ${where}`).run(project.id, CATEGORY, from).changes;
}

export interface Annotations {
  notes: Note[];
  labels: Label[];
}

function select(project: Project, where: string, ...parameters: unknown[]): Annotations {
  const rows = <Row>(table: Table): Row[] =>
    project
      .sql<Row>(`SELECT ${COLUMNS[table]} FROM ${table} WHERE project = ? ${where} ORDER BY id`)
      .all(project.id, ...parameters);
  return { notes: rows<Note>("notes"), labels: rows<Label>("labels") };
}

/** In the order of their writing. */
export const allAnnotations = (project: Project): Annotations => select(project, "");

/** Those on a trace, its spans and its session. */
export const annotationsOn = (project: Project, trace: Pick<TraceRow, "trace_id" | "session_id">): Annotations =>
  select(project, "AND trace_id IN (?, '') AND session_id IN (?, '')", trace.trace_id, trace.session_id);

export const storedTaxonomy = (project: Project): string | null =>
  project.column<string | null>("SELECT taxonomy FROM projects WHERE id = ?", project.id)[0] ?? null;

export function storeTaxonomy(project: Project, yaml: string): void {
  project.sql("UPDATE projects SET taxonomy = ? WHERE id = ?").run(yaml, project.id);
}
