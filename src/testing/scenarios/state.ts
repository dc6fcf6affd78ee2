import { open, readFile, readlink } from "node:fs/promises";
import { join } from "node:path";
import glob from "fast-glob";
import type { Context } from "../../base/call/context.ts";
import { runCommand } from "../../base/commands/run.ts";
import { packagePath } from "../../base/package/files.ts";
import { openDatabase } from "../../base/sqlite/store.ts";
import { decodeText } from "../../base/text/encoding.ts";
import { digestOfFile } from "../../base/workspace/output.ts";
import type { Scenario } from "./load.ts";

const MAX_TEXT_BYTES = 4 * 2 ** 20;
const SQLITE_HEADER = "SQLite format 3\0";
const BY_PRODUCTS = ["**/*-{wal,shm,journal}", "**/__pycache__/**"];

export interface Answer {
  rows?: unknown[][];
  error?: string;
}

/** What a run left in its folder. */
export interface State {
  /** Each file's text, or a line that stands for it. */
  files: Map<string, string>;
  folders: Set<string>;
  /** To the scenario's queries, in order. */
  answers: Answer[];
}

async function isDatabase(path: string): Promise<boolean> {
  const file = await open(path);
  const { buffer } = await file.read(Buffer.alloc(SQLITE_HEADER.length)).finally(() => file.close());
  return buffer.toString("latin1") === SQLITE_HEADER;
}

async function contentOf(path: string, size: number): Promise<string> {
  try {
    if (size <= MAX_TEXT_BYTES) return decodeText(await readFile(path), path).text;
  } catch {
    // It is not text, and its digest stands for it.
  }
  return `(${size} bytes, SHA-256 ${await digestOfFile(path)})\n`;
}

async function queryDatabases(
  folder: string,
  databases: string[],
  scenario: Scenario,
  context: Context,
): Promise<Record<"tables" | "answers", Answer[]>> {
  const queries = scenario.expect.sql ?? [];
  if (databases.length + queries.length === 0) return { tables: [], answers: [] };
  // Fails here, with advice, where SQLite is not installed.
  openDatabase(":memory:").close();
  const { exitCode, stdout, stderr, timedOut } = await runCommand(
    [process.execPath, packagePath("references", "testing", "query-databases.mjs")],
    {
      cwd: folder,
      env: {},
      input: JSON.stringify({ databases, queries }),
      timeoutMs: Math.max(scenario.timeoutMs, 5000),
      signal: context.signal,
    },
  );
  if (exitCode === 0) return JSON.parse(stdout.toString());
  const error = timedOut ? "The queries did not finish in time" : stderr.toString();
  return { tables: [], answers: queries.map(() => ({ error })) };
}

/** A database stands as the sizes of its tables, since its bytes differ between equal runs. */
export async function readState(folder: string, scenario: Scenario, context: Context): Promise<State> {
  const entries = await glob("**", {
    cwd: folder,
    dot: true,
    onlyFiles: false,
    followSymbolicLinks: false,
    stats: true,
    suppressErrors: true,
    ignore: BY_PRODUCTS,
  });
  const files = new Map<string, string>();
  const folders = new Set<string>();
  const databases: string[] = [];
  for (const { path, dirent, stats } of entries) {
    const real = join(folder, path);
    if (dirent.isDirectory()) folders.add(path);
    else if (dirent.isSymbolicLink()) files.set(path, `(a link to ${await readlink(real)})\n`);
    else if (!dirent.isFile()) files.set(path, "(not a regular file)\n");
    else if (await isDatabase(real)) databases.push(path);
    else files.set(path, await contentOf(real, stats?.size ?? 0));
  }
  const { tables, answers } = await queryDatabases(folder, databases, scenario, context);
  for (const [at, path] of databases.entries())
    files.set(path, (tables[at]?.rows ?? []).map(([table, count]) => `table ${table}: ${count} rows\n`).join(""));
  return { files, folders, answers };
}
