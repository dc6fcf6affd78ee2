import type { Context } from "../../base/call/context.ts";
import type { Picture } from "./gallery.ts";
import { GhFailure, ghApi, type Repository } from "./gh.ts";
import type { Link } from "./markdown.ts";

export const ASSETS_BRANCH = "plumbline-assets";

const README =
  "Pictures that the descriptions of pull requests link to. They stop showing if this branch is deleted.\n";

async function exists(context: Context, repository: Repository, path: string): Promise<boolean> {
  try {
    await ghApi(context, repository, "GET", path);
    return true;
  } catch (error) {
    if (error instanceof GhFailure && error.status === 404) return false;
    throw error;
  }
}

/** The branch shares no history with the code, so that no workflow of the repository runs on it. */
async function ensureBranch(context: Context, repository: Repository): Promise<void> {
  if (await exists(context, repository, `git/ref/heads/${ASSETS_BRANCH}`)) return;
  const create = async (kind: string, body: object): Promise<string> =>
    (await ghApi<{ sha: string }>(context, repository, "POST", `git/${kind}`, body)).sha;
  const tree = await create("trees", { tree: [{ path: "README.md", mode: "100644", type: "blob", content: README }] });
  const sha = await create("commits", { message: "Start a branch for pull request pictures", tree, parents: [] });
  await create("refs", { ref: `refs/heads/${ASSETS_BRANCH}`, sha });
}

const pathOf = (number: number, { uploadName }: Picture): string => `pr-${number}/${uploadName}`;

export const assetLink =
  ({ origin, name }: Repository, number: number): Link =>
  (picture) =>
    `${origin}/${name}/blob/${ASSETS_BRANCH}/${pathOf(number, picture)}?raw=true`;

/** Commits the pictures that the branch does not have yet. The local clone is not touched. */
export async function commitAssets(
  context: Context,
  repository: Repository,
  number: number,
  pictures: readonly Picture[],
): Promise<void> {
  await ensureBranch(context, repository);
  for (const [at, picture] of pictures.entries()) {
    const path = `contents/${pathOf(number, picture)}`;
    const body = {
      message: `Add ${picture.uploadName}`,
      branch: ASSETS_BRANCH,
      content: picture.bytes.toString("base64"),
    };
    if (!(await exists(context, repository, `${path}?ref=${ASSETS_BRANCH}`)))
      await ghApi(context, repository, "PUT", path, body);
    context.progress(at + 1, pictures.length, "Uploading");
  }
}
