import { chmodSync, rmSync, statSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { listFiles } from "../../src/base/git/list-files.ts";
import { writeAtomically } from "../../src/base/workspace/atomic-write.ts";
import { Workspace } from "../../src/base/workspace/workspace.ts";
import { commit, folder, userFiles, write } from "../harness/files.ts";

const PROJECT = {
  ".gitignore": "*.log\nout/\n",
  "a.log": "",
  "node_modules/x/index.js": "",
  "out/built.js": "",
  "src/.gitignore": "!keep.log\n",
  "src/keep.log": "",
  "src/naïve name.ts": "",
};
const LISTED = [".gitignore", "src/.gitignore", "src/keep.log", "src/naïve name.ts"];
const filesOf = (root) =>
  listFiles({ workspace: new Workspace(root), env: { PATH: process.env.PATH }, signal: new AbortController().signal });

test.each([
  ["a plain folder", (root) => root],
  ["a repository", commit],
])("%s is listed without ignored files, packages or links", async (_, prepare) => {
  const root = folder(PROJECT);
  symlinkSync("src/keep.log", join(root, "link"));
  expect(await filesOf(prepare(root))).toEqual(LISTED);
});

test("a repository is listed as it stands on disk", async () => {
  const root = write(commit(folder({ old: "", kept: "" })), { new: "" });
  rmSync(join(root, "old"));
  expect(await filesOf(root)).toEqual(["kept", "new"]);
});

test("a write that fails midway leaves the old file and nothing else", async () => {
  const root = folder({ file: "old" });
  async function* failing() {
    yield "x".repeat(1e6);
    throw new Error("midway");
  }
  await expect(writeAtomically(join(root, "file"), failing())).rejects.toThrow("midway");
  expect(userFiles(root)).toEqual({ file: "old" });
});

test("a replaced file keeps its permissions, and pieces keep their order", async () => {
  const root = folder({ file: "old" });
  chmodSync(join(root, "file"), 0o750);
  await writeAtomically(join(root, "file"), ["a", Buffer.from("b"), "c"]);
  expect([userFiles(root), statSync(join(root, "file")).mode & 0o777]).toEqual([{ file: "abc" }, 0o750]);
});
