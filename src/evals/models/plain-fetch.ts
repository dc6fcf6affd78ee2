import { request as httpRequest, type IncomingMessage } from "node:http";
import { request as httpsRequest } from "node:https";

const MAX_BODY_BYTES = 64 * 2 ** 20;

/** A response whose body has been read already, and so needs no stream. */
class ReadResponse extends Response {
  constructor(
    { statusCode, headers }: IncomingMessage,
    private readonly content: string,
  ) {
    super(null, { status: statusCode, headers: Object.entries(headers).map(([name, value]) => [name, String(value)]) });
  }

  override readonly text = async (): Promise<string> => this.content;
  override readonly json = async (): Promise<unknown> => JSON.parse(this.content);
}

/**
 * As much of `fetch` as the SDKs need for one JSON request. The built-in one spends more time on web streams
 * than a run does on all else, and would follow a redirect with the key in its headers.
 */
export const plainFetch: typeof fetch = (url, { method, headers, body, signal } = {}) =>
  new Promise((resolve, reject) => {
    const send = String(url).startsWith("https:") ? httpsRequest : httpRequest;
    const fields = Object.fromEntries(headers instanceof Headers ? headers : new Headers(headers));
    const request = send(String(url), { method, headers: fields }, (response) => {
      const chunks: Buffer[] = [];
      let size = 0;
      response.on("error", reject).on("data", (chunk: Buffer) => {
        chunks.push(chunk);
        size += chunk.length;
        if (size > MAX_BODY_BYTES) request.destroy(new Error("the reply is over 64 MB"));
      });
      response.on("end", () =>
        resolve(Promise.resolve().then(() => new ReadResponse(response, Buffer.concat(chunks).toString()))),
      );
    });
    signal?.addEventListener("abort", () => request.destroy(signal.reason), { once: true });
    request.on("error", reject).end(body);
  });
