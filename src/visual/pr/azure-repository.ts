import type { Environment } from "../../base/call/context.ts";
import { Failure } from "../../base/errors/failure.ts";

export interface AzureRepository {
  /** The organisation, or a server's collection, with no slash at the end. */
  base: string;
  /** Both are escaped for a URL. */
  project: string;
  name: string;
}

const CLOUD_REMOTES = [
  /^https:\/\/(?:[^@/]+@)?dev\.azure\.com\/(?<organisation>[\w-]+)\/(?:(?<project>[^/]+)\/)?_git\/(?<name>[^/]+)\/?$/i,
  /^https:\/\/(?:[^@/]+@)?(?<organisation>[\w-]+)\.visualstudio\.com\/(?:DefaultCollection\/)?(?:(?<project>[^/]+)\/)?_git\/(?<name>[^/]+)\/?$/i,
  /^(?:ssh:\/\/)?[^@/]+@(?:ssh\.dev\.azure|vs-ssh\.visualstudio)\.com(?::22)?[:/]v3\/(?<organisation>[\w-]+)\/(?<project>[^/]+)\/(?<name>[^/]+)\/?$/i,
];
const SERVER_REMOTE = /\/(?<project>[^/]+)\/_git\/(?<name>[^/]+)\/?$/;

function partsOf(remote: string): Record<string, string | undefined> | undefined {
  return [...CLOUD_REMOTES, SERVER_REMOTE].map((pattern) => pattern.exec(remote)?.groups).find(Boolean);
}

export const isAzureRemote = (remote: string): boolean => partsOf(remote) !== undefined;

const escaped = (part: string): string => encodeURIComponent(part).replace(/%25(?=[\da-f]{2})/gi, "%");

/** The token goes to dev.azure.com or to the host that the environment names, and never to one that a remote names. */
export function azureRepository(remote: string, env: Environment): AzureRepository {
  const parts = partsOf(remote);
  const name = parts?.name ?? env.BUILD_REPOSITORY_NAME;
  // A remote leaves the project out when the repository has the same name.
  const project = parts ? (parts.project ?? name) : env.SYSTEM_TEAMPROJECT;
  if (!name || !project)
    throw new Failure(
      "not_configured",
      "The git remote origin is not a repository of Azure DevOps.",
      "Run this in a clone of it, or in its pipeline.",
    );
  const base =
    env.AZURE_DEVOPS_ORG_URL ||
    env.SYSTEM_COLLECTIONURI ||
    (parts?.organisation && `https://dev.azure.com/${parts.organisation}`);
  if (!base || !/^https?:\/\//.test(base) || !URL.canParse(base))
    throw new Failure(
      "not_configured",
      "The address of the Azure DevOps server is not known.",
      "Set AZURE_DEVOPS_ORG_URL to the organisation or collection, as in https://dev.azure.com/contoso.",
    );
  return { base: base.replace(/\/+$/, ""), project: escaped(project), name: escaped(name) };
}
