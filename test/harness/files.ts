import { execFileSync } from "node:child_process";
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, relative } from "node:path";
import { onTestFinished } from "vitest";
import { openDatabase } from "../../src/base/sqlite/store.ts";

/** Text and bytes are written as they are, and anything else as JSON. */
export function write(root, files) {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(root, name)), { recursive: true });
    const raw = typeof content === "string" || content instanceof Uint8Array;
    writeFileSync(join(root, name), raw ? content : JSON.stringify(content, null, 2));
  }
  return root;
}

/** A temporary folder with these files, removed when the test ends. */
export function folder(files = {}) {
  const root = realpathSync(mkdtempSync(join(tmpdir(), "plumbline-test-")));
  onTestFinished(() => rmSync(root, { recursive: true, force: true, maxRetries: 3 }));
  return write(root, files);
}

export const read = (root, name) => readFileSync(join(root, name), "utf8");

export const jsonl = (rows) => rows.map((row) => `${JSON.stringify(row)}\n`).join("");

export const readJsonl = (root, name) =>
  read(root, name)
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));

/** The user's files and their bytes, to show that a refusal changed nothing. */
export function userFiles(root) {
  const paths = readdirSync(root, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => relative(root, join(entry.parentPath, entry.name)))
    .filter((path) => !/^\.(git|plumbline)[\\/]/.test(path));
  return Object.fromEntries(paths.map((path) => [path, readFileSync(join(root, path), "latin1")]));
}

/** Rows of `.plumbline/<store>.db`, read on a connection of the test's own. */
export function query(root, store, sql, ...parameters) {
  const database = openDatabase(join(root, ".plumbline", `${store}.db`), { fileMustExist: true });
  try {
    return database.prepare(sql).all(...parameters);
  } finally {
    database.close();
  }
}

export function git(cwd, ...args) {
  const identity = ["-c", "user.name=test", "-c", "user.email=test@example.com"];
  const env = { PATH: process.env.PATH, GIT_CONFIG_NOSYSTEM: "1" };
  return execFileSync("git", [...identity, ...args], { cwd, env, encoding: "utf8", stdio: "pipe" });
}

/** Writes these files and commits everything, in a new repository if need be. */
export function commit(root, files = {}) {
  if (!existsSync(join(root, ".git"))) git(root, "init", "-q", "-b", "main");
  write(root, files);
  git(root, "add", "-A");
  git(root, "commit", "-qm", "change", "--allow-empty");
  return root;
}
