import { expect, test } from "vitest";
import { uncommittedFiles } from "../../src/repository/history/changes.ts";
import { readChurn } from "../../src/repository/history/churn.ts";
import { commit, folder, write } from "../harness/files.ts";
import { contextFor } from "../tours/context.ts";

test("churn counts a file's commits, without those that touch very many files", async () => {
  const root = folder();
  commit(root, { "a.js": "1", "b.js": "1" });
  commit(root, { "a.js": "2" });
  commit(root, { "a.js": "3", ...Object.fromEntries(Array.from({ length: 50 }, (_, at) => [`${at}.js`, ""])) });
  expect(Object.fromEntries(await readChurn(contextFor(root)))).toEqual({ "a.js": 2, "b.js": 1 });
});

test("uncommitted files are the tracked ones that changed, and are unknown without a commit", async () => {
  const root = folder();
  expect(await uncommittedFiles(contextFor(root), [])).toBeUndefined();
  commit(root, { "a.js": "1", "b.js": "1", "notes/c.md": "1" });
  write(root, { "a.js": "2", "notes/c.md": "2", "new.js": "1" });
  expect(await uncommittedFiles(contextFor(root), ["notes"])).toEqual(["a.js"]);
});
