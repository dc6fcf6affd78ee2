import type { Statement } from "better-sqlite3";
import { Failure } from "../../base/errors/failure.ts";
import { type Database, openStore } from "../../base/sqlite/store.ts";
import { didYouMean } from "../../base/text/nearest.ts";
import type { Workspace } from "../../base/workspace/workspace.ts";
import { SCHEMA } from "./schema.ts";

const DEFAULT_PROJECT = "default";

/** One project's part of the store. It lives for one call. */
export class Project {
  readonly #statements = new Map<string, Statement>();

  constructor(
    readonly database: Database,
    readonly id: number,
    readonly name: string,
  ) {}

  /** Prepared once. */
  sql<Row = unknown>(text: string): Statement<unknown[], Row> {
    let statement = this.#statements.get(text);
    if (!statement) {
      statement = this.database.prepare(text);
      this.#statements.set(text, statement);
    }
    return statement as Statement<unknown[], Row>;
  }

  /** The first column of every row. */
  column<Value>(text: string, ...parameters: unknown[]): Value[] {
    return this.sql<Value>(text)
      .pluck()
      .all(...parameters);
  }

  write<T>(change: () => T): T {
    return this.database.transaction(change).immediate();
  }
}

/** Creates the project if need be. */
export function openProject(workspace: Workspace, name = DEFAULT_PROJECT): Project {
  const database = openStore(workspace, SCHEMA);
  const find = database.prepare<[string], number>("SELECT id FROM projects WHERE name = ?").pluck();
  if (find.get(name) === undefined) database.prepare("INSERT OR IGNORE INTO projects (name) VALUES (?)").run(name);
  return new Project(database, find.get(name) as number, name);
}

export const nonEmptyProjects = (database: Database): string[] =>
  database
    .prepare<[], string>("SELECT name FROM projects WHERE EXISTS (SELECT 1 FROM traces WHERE project = projects.id)")
    .pluck()
    .all();

/** A mistyped name is refused, where it would otherwise look like a project without failures. */
export function existingProject(workspace: Workspace, name = DEFAULT_PROJECT): Project {
  const names = nonEmptyProjects(openStore(workspace, SCHEMA));
  if (names.includes(name)) return openProject(workspace, name);
  const hint =
    didYouMean(name, names) ?? "Import some with trace_import, or receive them with plumbline trace collect.";
  throw new Failure("no_traces", `The project "${name}" has no traces.`, hint);
}
