import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { openStore } from "../../src/base/sqlite/store.ts";
import { Workspace } from "../../src/base/workspace/workspace.ts";
import { folder, query, read } from "../harness/files.ts";

const FIRST = "CREATE TABLE notes (text TEXT); INSERT INTO notes VALUES ('kept')";
const SECOND = "ALTER TABLE notes ADD COLUMN rank INTEGER DEFAULT 1";

function openOnce(root, ...migrations) {
  const workspace = new Workspace(root);
  try {
    openStore(workspace, { name: "toy", migrations });
  } finally {
    workspace.close();
  }
}

test("an older store is migrated with its rows, each script once", () => {
  const root = folder();
  openOnce(root, FIRST);
  openOnce(root, FIRST, SECOND);
  openOnce(root, FIRST, SECOND);
  expect(query(root, "toy", "SELECT * FROM notes")).toEqual([{ text: "kept", rank: 1 }]);
  expect(query(root, "toy", "PRAGMA journal_mode")).toEqual([{ journal_mode: "wal" }]);
  expect(read(root, ".plumbline/.gitignore")).toBe("*\n");
});

test("a migration that fails leaves the store as it was", () => {
  const root = folder();
  openOnce(root, FIRST);
  expect(() => openOnce(root, FIRST, SECOND, "NOT SQL")).toThrow(/toy\.db/);
  expect(query(root, "toy", "SELECT * FROM notes")).toEqual([{ text: "kept" }]);
});

test("a store from a newer version is refused untouched", () => {
  const root = folder();
  openOnce(root, FIRST, SECOND);
  const bytes = readFileSync(join(root, ".plumbline/toy.db"));
  expect(() => openOnce(root, FIRST)).toThrow(".plumbline/toy.db has format 2, and this Plumbline reads up to 1.");
  expect(readFileSync(join(root, ".plumbline/toy.db"))).toEqual(bytes);
});

test("a damaged store is reported and not replaced", () => {
  const junk = "not a database ".repeat(100);
  const root = folder({ ".plumbline/toy.db": junk });
  expect(() => openOnce(root, FIRST)).toThrow(expect.objectContaining({ code: "damaged_store" }));
  expect(read(root, ".plumbline/toy.db")).toBe(junk);
});

test("writes reach the disk after the state folder is deleted under a running program", () => {
  const root = folder();
  const workspace = new Workspace(root);
  onTestFinished(() => workspace.close());
  const open = () => openStore(workspace, { name: "toy", migrations: [FIRST] });
  expect(open()).toBe(open());
  rmSync(join(root, ".plumbline"), { recursive: true });
  open().exec("INSERT INTO notes VALUES ('later')");
  expect(query(root, "toy", "SELECT text FROM notes")).toEqual([{ text: "kept" }, { text: "later" }]);
});
