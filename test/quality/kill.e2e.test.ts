import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { folder, git, read, userFiles } from "../harness/files.ts";
import { eventually, isRunning } from "../harness/processes.ts";
import { built } from "../harness/scenario.ts";
import { generate, project, proofRequest, review } from "./audit.ts";

test.each(["SIGTERM", "SIGKILL"])("%s during a proof leaves the tree and git as they were", async (signal) => {
  const [root, temporary, signs] = [review(generate(project())), folder(), folder()];
  const state = () => [userFiles(root), git(root, "status", "--porcelain"), git(root, "worktree", "list")];
  const before = state();
  const env = { TMPDIR: temporary };
  const script = `const fs = require("fs"); fs.rmSync("src", { recursive: true });
    fs.writeFileSync(process.argv[1], String(process.pid)); setInterval(() => console.log("."), 50);`;
  const proof = built.start(root, ["quality", "prove", "BUG-001", "--", "node", "-e", script, join(signs, "pid")], {
    env,
  });
  await eventually(() => expect(existsSync(join(signs, "pid"))).toBe(true));
  proof.child.kill(signal);
  await proof.exited;
  await eventually(() => expect(isRunning(Number(read(signs, "pid")))).toBe(false));
  expect(state()).toEqual(before);

  expect((await built.whole(root, "quality_prove", proofRequest("BUG-001"), { env })).verdict).toBe("TDD verified");
  expect(readdirSync(temporary)).toEqual([]);
});
