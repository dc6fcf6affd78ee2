import { existsSync } from "node:fs";
import { expect, test } from "vitest";
import { withCopy } from "../../src/repository/test-runs/copy.ts";
import { runTests } from "../../src/repository/test-runs/run-tests.ts";
import { folder, read } from "../harness/files.ts";
import { contextFor } from "../tours/context.ts";

test("a command runs in a copy that is then removed, and its output holds no key", async () => {
  const root = folder({
    "data.txt": "original",
    "check.cjs": 'require("fs").writeFileSync("data.txt", ""); console.log(__filename, process.env.OPENAI_API_KEY);',
  });
  const key = "a-key-that-must-stay-secret";
  const context = { ...contextFor(root), env: { PATH: process.env.PATH, OPENAI_API_KEY: key } };
  const tests = { command: [process.execPath, "check.cjs"], timeoutSeconds: 60 };
  const { copy, run } = await withCopy(context, async (copy) => ({ copy, run: await runTests(context, copy, tests) }));
  expect(run).toMatchObject({ kind: "passed", exitCode: 0, output: expect.stringMatching(/^\.[/\\]check\.cjs /) });
  expect(run.output).not.toContain(key);
  expect([read(root, "data.txt"), existsSync(copy)]).toEqual(["original", false]);
});
