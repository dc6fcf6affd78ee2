import type { Context, Environment } from "../../base/call/context.ts";
import { tryParseJson } from "../../base/data/json.ts";
import { errorMessage, Failure } from "../../base/errors/failure.ts";
import { clip } from "../../base/text/wording.ts";
import type { AzureRepository } from "./azure-repository.ts";

const TIMEOUT_MS = 120_000;
const TOKEN_HINT = "Set AZURE_DEVOPS_EXT_PAT to a personal access token with the scope Code (read and write).";
// A bad token gets the sign-in page, or a redirect to it.
const SIGN_IN_STATUSES = [203, 302, 401, 403];

function authorization({ AZURE_DEVOPS_EXT_PAT: personal, SYSTEM_ACCESSTOKEN: pipeline }: Environment): string {
  if (personal) return `Basic ${Buffer.from(`:${personal}`).toString("base64")}`;
  if (pipeline) return `Bearer ${pipeline}`;
  throw new Failure("not_configured", "There is no token for Azure DevOps in the environment.", TOKEN_HINT);
}

/** The REST API of one repository's pull requests. */
export class AzureApi {
  readonly root: string;
  readonly #authorization: string;

  constructor(
    readonly context: Context,
    { base, project, name }: AzureRepository,
  ) {
    this.root = `${base}/${project}/_apis/git/repositories/${name}/pullRequests`;
    this.#authorization = authorization(context.env);
  }

  async call<T>(method: string, path: string, body?: Buffer | object): Promise<T> {
    const url = new URL(this.root + path);
    url.searchParams.set("api-version", "7.1");
    const isFile = Buffer.isBuffer(body);
    const type = isFile ? "application/octet-stream" : "application/json";
    const response = await fetch(url, {
      method,
      headers: {
        authorization: this.#authorization,
        accept: "application/json",
        ...(body && { "content-type": type }),
      },
      body: isFile ? new Uint8Array(body) : body && JSON.stringify(body),
      redirect: "manual",
      signal: AbortSignal.any([this.context.signal, AbortSignal.timeout(TIMEOUT_MS)]),
    }).catch((error: Error) => {
      this.context.signal.throwIfAborted();
      throw new Failure("publish_failed", `${url.origin} cannot be reached: ${errorMessage(error.cause ?? error)}`);
    });
    const { status } = response;
    const reply = tryParseJson(await response.text()) as { message?: string } | undefined;
    const said = reply?.message ? `: ${clip(reply.message, 300)}` : ".";
    if (SIGN_IN_STATUSES.includes(status))
      throw new Failure("publish_failed", `Azure DevOps did not accept the token (HTTP ${status})${said}`, TOKEN_HINT);
    if (response.ok && reply) return reply as T;
    throw new Failure(
      "publish_failed",
      `${method} ${url.pathname} got HTTP ${status}${response.ok ? " without JSON" : ""}${said}`,
    );
  }
}
