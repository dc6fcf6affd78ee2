import { createHash } from "node:crypto";
import { createReadStream } from "node:fs";
import { readFile, stat } from "node:fs/promises";
import { join } from "node:path";
import { sha256 } from "../data/sha256.ts";
import { Failure } from "../errors/failure.ts";
import { type Content, writeAtomically } from "./atomic-write.ts";
import type { Workspace } from "./workspace.ts";

const RECEIPTS = "outputs";

export interface Output<Ending extends string = string> {
  /** As results show it. */
  readonly path: string;
  readonly ending: Ending;
  write(content: Content): Promise<void>;
}

export async function digestOfFile(path: string, algorithm = "sha256"): Promise<string> {
  const hash = createHash(algorithm);
  for await (const chunk of createReadStream(path, { highWaterMark: 1 << 20 })) hash.update(chunk);
  return hash.digest("hex");
}

/**
 * Checks an `output` argument before any work is done, and returns the way to write it.
 * A file is replaced only with `overwrite`, or if it still holds what Plumbline last wrote there.
 */
export async function claimOutput<Ending extends string>(
  workspace: Workspace,
  { output, overwrite }: { output: string; overwrite?: boolean },
  endings: readonly Ending[],
): Promise<Output<Ending>> {
  const target = workspace.writePath(output, endings);
  const path = workspace.relative(target);
  const receipt = sha256(path).slice(0, 32);

  async function assertReplaceable(): Promise<void> {
    const existing = await stat(target).catch(() => undefined);
    if (existing && !existing.isFile()) throw new Failure("not_a_file", `${path} exists and is not a file.`);
    if (!existing || overwrite) return;
    const written = await readFile(workspace.statePath(RECEIPTS, receipt), "utf8").catch(() => undefined);
    if (written && written === (await digestOfFile(target))) return;
    const why = written ? "was edited after Plumbline wrote it" : "exists and was not written by Plumbline";
    throw new Failure("output_exists", `${path} ${why}.`, "Choose another path, or pass overwrite to replace it.");
  }

  await assertReplaceable();
  return {
    path,
    ending: endings.find((ending) => target.toLowerCase().endsWith(ending.toLowerCase())) as Ending,
    async write(content) {
      const receipts = workspace.stateFolder(RECEIPTS);
      let digest = "";
      await writeAtomically(target, content, async (temporary) => {
        digest = await digestOfFile(temporary);
        await assertReplaceable();
      });
      await writeAtomically(join(receipts, receipt), digest);
    },
  };
}
