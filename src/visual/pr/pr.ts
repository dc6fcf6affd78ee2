import type { Context } from "../../base/call/context.ts";
import { hasErrors } from "../../base/errors/problem.ts";
import { tryGit } from "../../base/git/run.ts";
import { ASSETS_BRANCH } from "./assets-branch.ts";
import { publishToAzure } from "./azure.ts";
import { azureRepository, isAzureRemote } from "./azure-repository.ts";
import { distinctPictures, type GivenEntry, galleryProblems, type Host, readGallery } from "./gallery.ts";
import { publishToGithub } from "./github.ts";
import { localLink, renderBlock } from "./markdown.ts";

export interface PrRequest {
  images: GivenEntry[];
  host?: Host;
  pull_request?: number;
  publish?: boolean;
}

/** Empty without git, a repository or a remote. */
const originOf = (context: Context): Promise<string> =>
  tryGit(context, ["remote", "get-url", "origin"]).then(
    ({ stdout }) => stdout.toString().trim(),
    () => "",
  );

export async function describePictures(context: Context, request: PrRequest) {
  const { pull_request: number } = request;
  const gallery = await readGallery(context.workspace, request.images);
  const remote = await originOf(context);
  const host = request.host ?? (isAzureRemote(remote) ? "azure" : "github");
  const problems = galleryProblems(gallery, host);
  if (!request.publish || hasErrors(problems))
    return { markdown: renderBlock(gallery, host, localLink), host, published: false, problems };

  const azure = host === "azure" ? azureRepository(remote, context.env) : undefined;
  const files = distinctPictures(gallery).map(({ path }) => path);
  const pull = number ? `pull request ${number}` : "this branch's pull request";
  const place = azure
    ? `of ${azure.base}/${azure.project}/${azure.name}`
    : `on GitHub (as attachments, or else on the branch ${ASSETS_BRANCH})`;
  await context.authorizePublishing(`upload ${files.join(", ")} and show them in the description of ${pull} ${place}.`);
  const publication = await (azure
    ? publishToAzure(context, azure, gallery, number)
    : publishToGithub(context, gallery, number));
  return { ...publication, host, published: true };
}
