import { randomBytes, timingSafeEqual } from "node:crypto";
import type { IncomingMessage } from "node:http";
import * as z from "zod";
import type { Context } from "../../base/call/context.ts";
import { toFailure } from "../../base/errors/failure.ts";
import {
  assertLocalHost,
  HttpError,
  type LoopbackServer,
  type Reply,
  readBody,
  serveOnLoopback,
} from "../http/loopback.ts";
import { unwrapJson } from "../model/values.ts";
import { ReviewApi, type ReviewOptions, reviewEntry } from "./api.ts";
import { reviewPage } from "./page.ts";

const MAX_BODY_BYTES = 2 ** 20;
const HEADERS = {
  "cache-control": "no-store",
  "referrer-policy": "no-referrer",
  "x-frame-options": "DENY",
  "x-content-type-options": "nosniff",
};

const marks = z.array(reviewEntry);
const pageRequest = z.discriminatedUnion("action", [
  z.object({ action: z.literal("queue"), shown: z.array(z.string()) }),
  z.object({ action: z.literal("view"), trace_id: z.string() }),
  z.object({ action: z.literal("span"), trace_id: z.string(), span_id: z.string() }),
  z.object({ action: z.literal("change"), trace_id: z.string(), remove: marks, add: marks }),
]);

async function act(api: ReviewApi, request: IncomingMessage): Promise<unknown> {
  const { data } = pageRequest.safeParse(unwrapJson((await readBody(request, MAX_BODY_BYTES)).toString()));
  if (!data) throw new HttpError(400, "Expected one of the review page's requests.");
  if (data.action === "queue") return api.queue(data.shown);
  if (data.action === "view") return api.view(data.trace_id);
  if (data.action === "span") return api.span(data.trace_id, data.span_id);
  return api.change(data.trace_id, data.remove, data.add);
}

const reply = (status: number, type: string, body: string): Reply => ({
  status,
  headers: { ...HEADERS, "content-type": `${type}; charset=utf-8` },
  body,
});

/** Serves the review page. Its `url` holds the token, without which nothing is answered. */
export async function startReview(
  context: Context,
  options: ReviewOptions & { port: number },
): Promise<LoopbackServer> {
  const api = new ReviewApi(context, options);
  // A bad filter is refused on the command line, and not in the browser.
  await api.queue([]);
  const page = reviewPage(api.project.name, options.reviewer);
  const token = Buffer.from(randomBytes(16).toString("hex"));
  const { url, close } = await serveOnLoopback(options.port, async (request) => {
    try {
      assertLocalHost(request);
      const given = Buffer.from(new URLSearchParams(request.url?.split("?")[1]).get("token") ?? "");
      if (given.length !== token.length || !timingSafeEqual(given, token))
        throw new HttpError(403, "Open the address that plumbline trace review printed, with its token.");
      if (request.method !== "POST") return reply(200, "text/html", page);
      return reply(200, "application/json", JSON.stringify(await act(api, request)));
    } catch (error) {
      if (error instanceof HttpError) return reply(error.status, "text/plain", error.message);
      const { code, message, hint } = toFailure(error);
      return reply(code === "internal" ? 500 : 422, "text/plain", [message, hint].filter(Boolean).join(" "));
    }
  });
  return { url: `${url}/?token=${token}`, close };
}
