import { chmodSync } from "node:fs";
import { delimiter, join } from "node:path";
import { buffer } from "node:stream/consumers";
import { quoteCommand } from "../../src/base/commands/quote.ts";
import { packagePath } from "../../src/base/package/files.ts";
import { folder, read } from "../harness/files.ts";
import { serve } from "../harness/loopback.ts";

export const TOKEN = "not-a-real-token";

/** A `gh` of our own at the front of PATH, which knows pull request 7 of shop/web and makes no connection. */
export function standInGh(body, { pull, ...more } = {}) {
  const known = { number: 7, url: "https://github.test/shop/web/pull/7", body, ...pull };
  const home = folder({
    gh: `#!/bin/sh\nexec ${quoteCommand([process.execPath, packagePath("test/visual/fixtures/gh.cjs")])} "$@"\n`,
    "state.json": { pull: known, calls: 0, uploads: [], files: {}, writable: "shop/web", ...more },
  });
  chmodSync(join(home, "gh"), 0o755);
  const env = { PATH: home + delimiter + process.env.PATH, GH_STATE: join(home, "state.json"), GH_TOKEN: TOKEN };
  return { env, state: () => JSON.parse(read(home, "state.json")) };
}

/** Azure DevOps on loopback, with pull request 7 of "My Shop"/web from the branch main. */
export async function standInAzure(description) {
  const state = { description, attachments: new Map(), requests: [], onUpload() {} };
  const origin = await serve(async (request, response) => {
    const { pathname, searchParams } = new URL(request.url, base);
    const [body, { method, headers }] = [await buffer(request), request];
    const send = (status, reply) => response.writeHead(status).end(JSON.stringify(reply));
    const [root, path] = pathname.split("/pullRequests");
    const route = `${method} ${path}`;
    const listed = (name) => ({ displayName: name, url: `${self}/attachments/${name}` });
    state.requests.push(route);
    if (![`Basic ${btoa(`:${TOKEN}`)}`, `Bearer ${TOKEN}`].includes(headers.authorization))
      return response.writeHead(203).end("<html>Sign in");
    if (root !== "/org/My%20Shop/_apis/git/repositories/web" || searchParams.get("api-version") !== "7.1")
      return send(404, {});
    if (route === "GET ")
      return send(200, {
        value: searchParams.get("searchCriteria.sourceRefName") === "refs/heads/main" ? [{ pullRequestId: 7 }] : [],
      });
    if (route === "GET /7") return send(200, { description: state.description, url: self });
    if (route === "GET /7/attachments") return send(200, { value: [...state.attachments.keys()].map(listed) });
    if (route === "PATCH /7") {
      if (JSON.parse(body).description.length > 4000) return send(400, { message: "Too long" });
      state.description = JSON.parse(body).description;
      return send(200, {});
    }
    const name = /^POST \/7\/attachments\/(.+)/.exec(route)?.[1];
    if (!name) return send(404, { message: "TF401180: The requested pull request was not found." });
    if (state.attachments.has(name) || headers["content-type"] !== "application/octet-stream") return send(400, {});
    state.attachments.set(name, body);
    state.onUpload();
    send(201, listed(name));
  });
  const base = `${origin}/org`;
  const self = `${base}/${"p".repeat(36)}/_apis/git/repositories/${"r".repeat(36)}/pullRequests/7`;
  return { state, env: { AZURE_DEVOPS_ORG_URL: base, AZURE_DEVOPS_EXT_PAT: TOKEN } };
}
