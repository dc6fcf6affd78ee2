// Reads SQLite files for test_scenarios. A query cannot be interrupted, so this runs in a process that can be.
// Takes {databases, queries} as JSON on stdin, and prints {tables, answers}.
import { json } from "node:stream/consumers";
import Database from "better-sqlite3";

const MAX_ROWS = 10_000;
const { databases, queries } = await json(process.stdin);

function withDatabase(path, read) {
  let database;
  try {
    database = new Database(path, { readonly: true, fileMustExist: true });
    return read(database);
  } catch (error) {
    return { error: error.message };
  } finally {
    database?.close();
  }
}

function cellOf(value) {
  if (typeof value === "bigint") return Number.isSafeInteger(Number(value)) ? Number(value) : String(value);
  return Buffer.isBuffer(value) ? value.toString("hex") : value;
}

function rowsOf(database, query) {
  const statement = database.prepare(query);
  if (!statement.reader || !statement.readonly) throw new Error("The query must only read, and return rows");
  const rows = [];
  for (const row of statement.raw().safeIntegers().iterate())
    if (rows.push(row.map(cellOf)) > MAX_ROWS) throw new Error(`The query returns over ${MAX_ROWS} rows`);
  return { rows };
}

function sizesOf(database) {
  const names = database.prepare("select name from sqlite_master where type = 'table' order by name").pluck().all();
  const count = (name) =>
    database
      .prepare(`select count(*) from "${name.replaceAll('"', '""')}"`)
      .pluck()
      .get();
  return { rows: names.map((name) => [name, count(name)]) };
}

const tables = databases.map((path) => withDatabase(path, sizesOf));
const answers = queries.map(({ database, query }) => withDatabase(database, (opened) => rowsOf(opened, query)));
process.stdout.write(JSON.stringify({ tables, answers }));
