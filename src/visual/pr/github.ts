import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Context } from "../../base/call/context.ts";
import { Failure } from "../../base/errors/failure.ts";
import { warning } from "../../base/errors/problem.ts";
import { ASSETS_BRANCH, assetLink, commitAssets } from "./assets-branch.ts";
import { blockIn, withBlockWithin } from "./description-block.ts";
import { distinctPictures, type Entry, type Publication, picturesOf } from "./gallery.ts";
import { GhFailure, gh, ghApi, ghJson, type Repository } from "./gh.ts";
import { type Link, linksIn, renderBlock } from "./markdown.ts";

const DESCRIPTION_LIMIT = 65_536;
const FIELDS = "number,url,body,isCrossRepository,headRepository,headRepositoryOwner";
// A refused file and a rate limit would meet the assets branch too.
const FINAL_STATUSES = [422, 429];

interface Viewed {
  number: number;
  url: string;
  body: string | null;
  isCrossRepository?: boolean;
  headRepository?: { name: string };
  headRepositoryOwner?: { login: string };
}

type PullRequest = Awaited<ReturnType<typeof view>>;

const described = (body: string, block: string): string => withBlockWithin(body, block, DESCRIPTION_LIMIT, "GitHub");

async function view(context: Context, number: number | undefined) {
  const viewed = await ghJson<Viewed>(context, ["pr", "view", ...(number ? [String(number)] : []), "--json", FIELDS]);
  const [, origin, name] = /^(https?:\/\/[^/]+)\/([^/]+\/[^/]+)\/pull\/\d+/.exec(viewed.url) ?? [];
  if (!origin || !name)
    throw new Failure("publish_failed", `Expected a pull request's URL from gh, got ${viewed.url}.`);
  const { isCrossRepository, headRepository: head, headRepositoryOwner: owner } = viewed;
  const fork = isCrossRepository && head && owner ? { origin, name: `${owner.login}/${head.name}` } : undefined;
  return { number: viewed.number, url: viewed.url, body: viewed.body ?? "", repository: { origin, name }, fork };
}

/** gh uploads the files and rewrites the links to them. It is given copies under plain names, since it splits a name at `#`. */
async function attach(context: Context, pull: PullRequest, gallery: readonly Entry[]): Promise<void> {
  const local: Link = ({ uploadName }) => `./${uploadName}`;
  const withoutWidths = gallery.map((entry) => ({ ...entry, width: undefined }));
  const input = described(pull.body, renderBlock(withoutWidths, "github", local));
  const pictures = distinctPictures(gallery);
  const cwd = await mkdtemp(join(tmpdir(), "plumbline-pr-"));
  try {
    for (const { uploadName, bytes } of pictures) await writeFile(join(cwd, uploadName), bytes);
    const attachments = pictures.flatMap((picture) => ["--attach", local(picture)]);
    await gh(context, ["pr", "edit", pull.url, "--body-file", "-", ...attachments], { input, cwd });
  } finally {
    await rm(cwd, { recursive: true, force: true });
  }
}

/** Where gh put each picture, read back from the description. Undefined unless every link was rewritten. */
function attachedLinks(body: string, gallery: readonly Entry[]): Link | undefined {
  const [links, pictures] = [linksIn(blockIn(body)), picturesOf(gallery)];
  if (links.length !== pictures.length || !links.every((link) => /^https?:/.test(link))) return undefined;
  return (picture) => links[pictures.indexOf(picture)] as string;
}

/** The author of a pull request from a fork can often write only to the fork. */
async function uploadToBranch(context: Context, pull: PullRequest, gallery: readonly Entry[]): Promise<Repository> {
  const upload = (repository: Repository): Promise<Repository> =>
    commitAssets(context, repository, pull.number, distinctPictures(gallery)).then(() => repository);
  return upload(pull.repository).catch((error: unknown) => {
    if (pull.fork && error instanceof GhFailure && (error.status === 403 || error.status === 404))
      return upload(pull.fork);
    throw error;
  });
}

const saveBody = (context: Context, pull: PullRequest, body: string): Promise<unknown> =>
  ghApi(context, pull.repository, "PATCH", `pulls/${pull.number}`, { body });

async function saveBlock(context: Context, pull: PullRequest, markdown: string): Promise<void> {
  const body = described(pull.body, markdown);
  if (body !== pull.body) await saveBody(context, pull, body);
}

export async function publishToGithub(
  context: Context,
  gallery: readonly Entry[],
  number?: number,
): Promise<Publication> {
  const pull = await view(context, number);
  const { url } = pull;
  // Check the limit with links of about their final length, before anything is uploaded.
  described(pull.body, renderBlock(gallery, "github", assetLink(pull.repository, pull.number)));
  const refusal = await attach(context, pull, gallery).catch((error: unknown) => {
    if (error instanceof GhFailure) return error;
    throw error;
  });
  const edited = await view(context, pull.number);
  const attached = refusal ? undefined : attachedLinks(edited.body, gallery);
  if (attached) {
    const markdown = renderBlock(gallery, "github", attached);
    await saveBlock(context, edited, markdown);
    return { markdown, url, uploaded_to: "attachments", problems: [] };
  }

  // gh may have saved the description with some links still pointing at local files.
  if (blockIn(edited.body) !== blockIn(pull.body)) await saveBody(context, pull, pull.body);
  if (refusal && FINAL_STATUSES.includes(refusal.status ?? 0)) throw refusal;
  const repository = await uploadToBranch(context, pull, gallery);
  const markdown = renderBlock(gallery, "github", assetLink(repository, pull.number));
  await saveBlock(context, await view(context, pull.number), markdown);
  const why = refusal?.reason ?? "it left the links as they were";
  const message = `gh could not attach the pictures (${why}), so they are on the branch ${ASSETS_BRANCH} of ${repository.name}.`;
  return {
    markdown,
    url,
    uploaded_to: "assets_branch",
    problems: [warning("assets_branch", message)],
  };
}
