import { CATEGORY, type Label, type Target } from "../model/annotation.ts";
import type { Project } from "./project.ts";

export type Level = "trace" | "span" | "session";

export const levelOf = ({ span_id, session_id }: Partial<Target>): Level =>
  span_id ? "span" : session_id ? "session" : "trace";

/** The Phoenix project that this one was last pulled from or sent to. */
export const linkedProject = (project: Project): string | null =>
  project.column<string | null>("SELECT phoenix_project FROM projects WHERE id = ?", project.id)[0] ?? null;

export function linkProject(project: Project, name: string): void {
  project.sql("UPDATE projects SET phoenix_project = ? WHERE id = ?").run(name, project.id);
}

export const published = (project: Project) =>
  project
    .sql<{ identifier: string; level: Level }>("SELECT identifier, level FROM published WHERE project = ?")
    .all(project.id);

export function markPublished(project: Project, identifier: string, level: Level): void {
  project.sql("INSERT OR IGNORE INTO published VALUES (?, ?, ?)").run(project.id, identifier, level);
}

export function markWithdrawn(project: Project, identifier: string): void {
  project.sql("DELETE FROM published WHERE project = ? AND identifier = ?").run(project.id, identifier);
}

const THIS_LABEL = `project = @project AND trace_id = @trace_id AND span_id = @span_id AND session_id = @session_id
  AND identifier = @identifier AND name = @name AND renamed`;

/** Whether a category that came from Phoenix was renamed here, and Phoenix has not been told. */
export const isRenamed = (project: Project, label: Label): boolean =>
  label.name === CATEGORY &&
  project.column(`SELECT 1 FROM labels WHERE ${THIS_LABEL}`, { ...label, project: project.id }).length > 0;

export function markRenameSent(project: Project, label: Label): void {
  project.sql(`UPDATE labels SET renamed = 0 WHERE ${THIS_LABEL}`).run({ ...label, project: project.id });
}
