import { readFile } from "node:fs/promises";
import { join } from "node:path";
import * as z from "zod";
import { sha256 } from "../../base/data/sha256.ts";
import { writeAtomically } from "../../base/workspace/atomic-write.ts";
import type { Workspace } from "../../base/workspace/workspace.ts";
import { objectName, readObjects } from "../../repository/history/objects.ts";
import { Document, documentOf } from "../format/document.ts";
import { anchorKey, type Step } from "../format/tour.ts";
import type { Checkout } from "../player/checkout.ts";
import { openStep, opensFile } from "../player/locate-step.ts";

/*
 * An anchor that is not committed yet has no commit to be followed from. So a write or a repair keeps the
 * text that it anchored to, and code can move again before the commit. This is a cache: without it, such
 * anchors are taken to be right.
 */

const FOLDER = "tours";
const snapshotsSchema = z.object({
  /** The tour's blob in HEAD at the time. Once that changes, history takes over. */
  committed: z.string(),
  anchors: z.record(z.string(), z.int()),
  texts: z.array(z.string()),
});

const nameFor = (tour: string): string => `${sha256(tour).slice(0, 32)}.json`;

/** The text that each uncommitted anchor of a tour was set on, by `anchorKey`. */
export async function readSnapshots(
  workspace: Workspace,
  tour: string,
  committed = "",
): Promise<Map<string, Document>> {
  const saved = await readFile(workspace.statePath(FOLDER, nameFor(tour)), "utf8")
    .then((text) => snapshotsSchema.parse(JSON.parse(text)))
    .catch(() => undefined);
  if (saved?.committed !== committed) return new Map();
  return new Map(Object.entries(saved.anchors).map(([key, at]) => [key, new Document(saved.texts[at] ?? "")]));
}

/** Keeps the working tree's text for these steps of these tours. */
export async function keepSnapshots(
  { context, repository, tree }: Checkout,
  tours: readonly { path: string; steps: readonly Step[] }[],
): Promise<void> {
  if (!repository?.head || repository.shallow) return;
  const { workspace } = context;
  const blobs = await readObjects(
    context,
    tours.map(({ path }) => objectName("HEAD", path)),
  );
  const keep = async ({ path, steps }: (typeof tours)[number]): Promise<void> => {
    const committed = blobs.get(objectName("HEAD", path))?.id ?? "";
    const documents = await readSnapshots(workspace, path, committed);
    for (const step of steps.filter(opensFile)) {
      const document = documentOf(openStep(step, tree));
      if (document) documents.set(anchorKey(step), document);
    }
    const texts = [...new Set([...documents.values()].map(({ text }) => text))];
    const anchors = Object.fromEntries([...documents].map(([key, { text }]) => [key, texts.indexOf(text)]));
    await writeAtomically(
      join(workspace.stateFolder(FOLDER), nameFor(path)),
      JSON.stringify({ committed, anchors, texts }),
    );
  };
  await Promise.all(tours.map(keep));
}
