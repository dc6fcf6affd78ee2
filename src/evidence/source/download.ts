import { whyRefused } from "../../base/browser/url-rule.ts";
import { errorMessage, Failure } from "../../base/errors/failure.ts";
import { writeAtomically } from "../../base/workspace/atomic-write.ts";
import { MAX_SOURCE_BYTES, tooLarge } from "../pdf/file.ts";

const MAX_REDIRECTS = 10;
const TIMEOUT_MS = 120_000;

/** Follows redirects by hand, so that each hop is judged before it is asked for. */
async function request(start: string, signal: AbortSignal): Promise<Response> {
  for (let url = start, hops = 0; hops <= MAX_REDIRECTS; hops++) {
    const reason = await whyRefused(url, { folders: [] });
    if (reason) throw new Failure("url_refused", `${url} is not opened: ${reason}.`);
    const response = await fetch(url, { redirect: "manual", signal });
    if (response.ok) return response;
    await response.body?.cancel();
    const location = response.status < 400 && response.headers.get("location");
    if (!location) throw new Failure("http_error", `${start} answered with HTTP ${response.status}.`);
    url = URL.parse(location, url)?.href ?? location;
  }
  throw new Failure("http_error", `${start} redirects more than ${MAX_REDIRECTS} times.`);
}

async function* withinLimit(response: Response, url: string): AsyncGenerator<Uint8Array> {
  if (Number(response.headers.get("content-length")) > MAX_SOURCE_BYTES) throw tooLarge(url);
  let size = 0;
  for await (const chunk of response.body ?? []) {
    size += chunk.length;
    if (size > MAX_SOURCE_BYTES) throw tooLarge(url);
    yield chunk;
  }
}

/** Saves the document at a URL to `path`. False, with nothing saved, if the URL leads to a web page. */
export async function download(url: string, path: string, signal: AbortSignal): Promise<boolean> {
  const stop = new AbortController();
  try {
    const response = await request(url, AbortSignal.any([signal, stop.signal, AbortSignal.timeout(TIMEOUT_MS)]));
    if (response.headers.get("content-type")?.includes("html")) return false;
    await writeAtomically(path, withinLimit(response, url));
    return true;
  } catch (error) {
    signal.throwIfAborted();
    if (error instanceof Failure) throw error;
    throw new Failure("page_failed", `${url} did not load: ${errorMessage((error as Error).cause ?? error)}`);
  } finally {
    stop.abort();
  }
}
