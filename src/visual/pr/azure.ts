import type { Context } from "../../base/call/context.ts";
import { Failure } from "../../base/errors/failure.ts";
import { git } from "../../base/git/run.ts";
import { AzureApi } from "./azure-api.ts";
import type { AzureRepository } from "./azure-repository.ts";
import { withBlockWithin } from "./description-block.ts";
import { distinctPictures, type Entry, type Publication } from "./gallery.ts";
import { type Link, renderBlock } from "./markdown.ts";

const DESCRIPTION_LIMIT = 4000;

interface Attachment {
  displayName: string;
  url: string;
}

async function currentPullRequest(context: Context, api: AzureApi): Promise<number> {
  const ofPipeline = Number(context.env.SYSTEM_PULLREQUEST_PULLREQUESTID);
  if (ofPipeline) return ofPipeline;
  const branch = (await git(context, ["rev-parse", "--symbolic-full-name", "HEAD"])).trim();
  const query = new URLSearchParams({ "searchCriteria.sourceRefName": branch, "searchCriteria.status": "active" });
  const { value: found } = await api.call<{ value: { pullRequestId: number }[] }>("GET", `?${query}`);
  if (found[0] && found.length === 1) return found[0].pullRequestId;
  throw new Failure(
    "not_found",
    `${branch} has ${found.length} active pull requests.`,
    "Give pull_request, or open one first.",
  );
}

export async function publishToAzure(
  context: Context,
  repository: AzureRepository,
  gallery: readonly Entry[],
  given?: number,
): Promise<Publication> {
  const api = new AzureApi(context, repository);
  const number = given ?? (await currentPullRequest(context, api));
  const read = () => api.call<{ description?: string; url?: string }>("GET", `/${number}`);
  const described = (description = "", link: Link): string =>
    withBlockWithin(description, renderBlock(gallery, "azure", link), DESCRIPTION_LIMIT, "Azure DevOps");

  const pull = await read();
  // An attachment's address starts with the pull request's, so the limit can be checked before anything is uploaded.
  described(pull.description, ({ uploadName }) => `${pull.url ?? `${api.root}/${number}`}/attachments/${uploadName}`);

  const { value: attached } = await api.call<{ value: Attachment[] }>("GET", `/${number}/attachments`);
  const urls = new Map(attached.map(({ displayName, url }) => [displayName, url]));
  const missing = distinctPictures(gallery).filter(({ uploadName }) => !urls.has(uploadName));
  for (const [at, { uploadName, bytes }] of missing.entries()) {
    const { url } = await api.call<Partial<Attachment>>("POST", `/${number}/attachments/${uploadName}`, bytes);
    if (!url) throw new Failure("publish_failed", `Azure DevOps gave no address for ${uploadName}.`);
    urls.set(uploadName, url);
    context.progress(at + 1, missing.length, "Uploading");
  }

  const link: Link = ({ uploadName }) => urls.get(uploadName) as string;
  // The author may have edited the description during the upload.
  const { description: latest } = await read();
  const description = described(latest, link);
  if (description !== latest) await api.call("PATCH", `/${number}`, { description });
  const url = `${repository.base}/${repository.project}/_git/${repository.name}/pullrequest/${number}`;
  return { markdown: renderBlock(gallery, "azure", link), url, uploaded_to: "attachments", problems: [] };
}
