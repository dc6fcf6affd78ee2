import { statSync } from "node:fs";
import type BetterSqlite from "better-sqlite3";
import { errorCode, Failure, toFailure } from "../errors/failure.ts";
import { requireOptional, unavailable } from "../package/optional.ts";
import type { Workspace } from "../workspace/workspace.ts";

export type Database = BetterSqlite.Database;

export interface StoreSchema {
  /** The file is `.plumbline/<name>.db`. */
  name: string;
  /** SQL scripts. A store's version is how many of them it has run, so released ones are never edited. */
  migrations: readonly string[];
  busyTimeoutMs?: number;
  /** Of a new file. Larger pages make bulk writes cheaper, and small commits dearer. */
  pageBytes?: number;
}

const DEFAULT_BUSY_TIMEOUT_MS = 10_000;
const openStores = new WeakMap<Workspace, Map<string, { database: Database; inode: number }>>();

/** Opens any SQLite file, or `:memory:`. */
export function openDatabase(path: string, options?: BetterSqlite.Options): Database {
  const Sqlite = requireOptional<typeof BetterSqlite>("better-sqlite3");
  try {
    return new Sqlite(path, options);
  } catch (error) {
    // The native part loads on first use, not on require.
    throw errorCode(error)?.startsWith("SQLITE_") ? error : unavailable("better-sqlite3", error);
  }
}

/** SQLite does not apply the busy timeout to this switch, so processes that create a store together retry. */
function enableWriteAheadLog(database: Database, timeoutMs: number): void {
  for (const deadline = Date.now() + timeoutMs; ; ) {
    try {
      database.pragma("journal_mode = WAL");
      return;
    } catch (error) {
      if (!errorCode(error)?.startsWith("SQLITE_BUSY") || Date.now() > deadline) throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2 + Math.random() * 10);
    }
  }
}

function pendingMigrations(database: Database, { name, migrations }: StoreSchema): readonly string[] {
  const version = database.pragma("user_version", { simple: true }) as number;
  if (version <= migrations.length) return migrations.slice(version);
  const message = `.plumbline/${name}.db has format ${version}, and this Plumbline reads up to ${migrations.length}.`;
  throw new Failure("newer_store", message, "A newer Plumbline wrote it. Upgrade; the file was left as it is.");
}

function prepareStore(database: Database, schema: StoreSchema, timeoutMs: number): void {
  const outdated = pendingMigrations(database, schema).length > 0;
  if (schema.pageBytes) database.pragma(`page_size = ${schema.pageBytes}`);
  enableWriteAheadLog(database, timeoutMs);
  database.exec("PRAGMA synchronous = NORMAL; PRAGMA foreign_keys = ON");
  if (!outdated) return;
  const migrate = database.transaction(() => {
    // Asked again under the lock, since another process may have migrated first.
    for (const script of pendingMigrations(database, schema)) database.exec(script);
    database.pragma(`user_version = ${schema.migrations.length}`);
  });
  migrate.immediate();
}

/**
 * A toolset's store, migrated, and kept open until the workspace closes. Calls share the connection, so
 * never await inside a transaction or an `iterate()`. Write with `transaction(…).immediate()`, which waits
 * for other processes where a deferred transaction would fail.
 */
export function openStore(workspace: Workspace, schema: StoreSchema): Database {
  const stores = openStores.get(workspace) ?? new Map<string, { database: Database; inode: number }>();
  openStores.set(workspace, stores);
  const path = workspace.statePath(`${schema.name}.db`);
  const kept = stores.get(schema.name);
  // Someone may have deleted .plumbline/ under a running server.
  if (kept?.database.open && statSync(path, { throwIfNoEntry: false })?.ino === kept.inode) return kept.database;

  const timeout = schema.busyTimeoutMs ?? DEFAULT_BUSY_TIMEOUT_MS;
  let database: Database | undefined;
  try {
    kept?.database.close();
    workspace.stateFolder();
    database = openDatabase(path, { timeout });
    prepareStore(database, schema, timeout);
  } catch (error) {
    database?.close();
    throw toFailure(error, workspace.relative(path));
  }
  if (!kept) workspace.onClose(() => stores.get(schema.name)?.database.close());
  stores.set(schema.name, { database, inode: statSync(path).ino });
  return database;
}
