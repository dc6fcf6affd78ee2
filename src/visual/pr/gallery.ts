import { parse } from "node:path";
import { sha256 } from "../../base/data/sha256.ts";
import type { Problem } from "../../base/errors/problem.ts";
import { type ImageFile, readImageFile } from "../../base/images/read.ts";
import type { Workspace } from "../../base/workspace/workspace.ts";

export type Host = "github" | "azure";

const GITHUB_LIMIT_MB = 10;

export interface Picture extends ImageFile {
  /** From the workspace root. */
  path: string;
  /** It holds a digest of the content, so a name is never reused for another picture, and none is sent twice. */
  uploadName: string;
}

export interface Entry {
  before?: Picture;
  after: Picture;
  caption: string;
  /** The width to show it at. */
  width?: number;
}

export type GivenEntry = Omit<Entry, "before" | "after"> & { before?: string; after: string };

/** What each host gives back for a gallery that it has published. */
export interface Publication {
  markdown: string;
  url: string;
  uploaded_to: "attachments" | "assets_branch";
  problems: Problem[];
}

async function readPicture(workspace: Workspace, name: string): Promise<Picture> {
  const file = await readImageFile(workspace, name);
  const path = workspace.relative(workspace.readPath(name));
  const stem =
    parse(path)
      .name.replace(/[^A-Za-z0-9]+/g, "-")
      .slice(0, 20)
      .replace(/^-|-$/g, "") || "image";
  const digest = sha256(file.bytes).slice(0, 10);
  return { ...file, path, uploadName: `${stem}-${digest}.${file.format === "jpeg" ? "jpg" : file.format}` };
}

export async function readGallery(workspace: Workspace, given: readonly GivenEntry[]): Promise<Entry[]> {
  const entries: Entry[] = [];
  for (const { before, after, ...rest } of given) {
    const earlier = before ? await readPicture(workspace, before) : undefined;
    entries.push({ ...rest, before: earlier, after: await readPicture(workspace, after) });
  }
  return entries;
}

/** In the order in which the Markdown shows them. */
export const picturesOf = (gallery: readonly Entry[]): Picture[] =>
  gallery.flatMap(({ before, after }) => (before ? [before, after] : [after]));

export const distinctPictures = (gallery: readonly Entry[]): Picture[] => [
  ...new Map(picturesOf(gallery).map((picture) => [picture.uploadName, picture])).values(),
];

export function galleryProblems(gallery: readonly Entry[], host: Host): Problem[] {
  const problems: Problem[] = [];
  const refuse = (file: string, code: string, message: string): void =>
    void problems.push({ severity: "error", code, message, file });
  for (const { before, after } of gallery)
    if (before?.bytes.equals(after.bytes))
      refuse(
        after.path,
        "same_image",
        `It is the same picture as ${before.path}. Was the change in place when it was captured?`,
      );
  for (const { path, bytes, format } of distinctPictures(gallery)) {
    if (host === "github" && bytes.length > GITHUB_LIMIT_MB * 2 ** 20)
      refuse(
        path,
        "too_large",
        `It has ${(bytes.length / 2 ** 20).toFixed(1)} MB, and GitHub takes ${GITHUB_LIMIT_MB} MB.`,
      );
    if (host === "azure" && format === "webp")
      refuse(path, "wrong_format", "Azure DevOps shows PNG, JPEG and GIF, but not WebP.");
  }
  return problems;
}
