import { once } from "node:events";
import { createServer, type IncomingMessage, type OutgoingHttpHeaders } from "node:http";
import type { AddressInfo } from "node:net";
import { errorCode, errorMessage, Failure } from "../../base/errors/failure.ts";

export interface Reply {
  status: number;
  headers: OutgoingHttpHeaders;
  body: string | Uint8Array;
}

export interface LoopbackServer {
  /** As in `http://127.0.0.1:4318`. */
  url: string;
  /** Lets the requests under way finish. */
  close(): Promise<void>;
}

/** A request that is answered with this status and message. */
export class HttpError extends Error {
  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}

const CLOSING_GRACE_MS = 2000;

/** A web page can point a name of its own at 127.0.0.1, and then only the Host header gives it away. */
export function assertLocalHost({ headers }: IncomingMessage): void {
  if (!/^(?:127\.0\.0\.1|localhost|\[::1\])(?::\d+)?$/i.test(headers.host ?? ""))
    throw new HttpError(403, "Expected the host 127.0.0.1 or localhost.");
}

/** Reads an oversized body to its end too, since a client that is still sending would miss the answer. */
export async function readBody(request: IncomingMessage, maxBytes: number): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let length = 0;
  for await (const chunk of request as AsyncIterable<Buffer>) {
    length += chunk.length;
    if (length <= maxBytes) chunks.push(chunk);
  }
  if (length > maxBytes) throw new HttpError(413, `The body has ${length} bytes; the limit is ${maxBytes}.`);
  return Buffer.concat(chunks);
}

/** Port 0 takes any free one. `answer` must not throw. */
export async function serveOnLoopback(
  port: number,
  answer: (request: IncomingMessage) => Promise<Reply>,
): Promise<LoopbackServer> {
  const server = createServer(async (request, response) => {
    const { status, headers, body } = await answer(request);
    response.writeHead(status, { ...headers, ...(!server.listening && { connection: "close" }) }).end(body);
  });
  try {
    await once(server.listen(port, "127.0.0.1"), "listening");
  } catch (error) {
    const cause = errorCode(error) === "EADDRINUSE" ? "another program uses it" : errorMessage(error);
    throw new Failure("port_unavailable", `Cannot listen on port ${port}: ${cause}.`, "Choose another with --port.");
  }
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    async close() {
      const impatience = setTimeout(() => server.closeAllConnections(), CLOSING_GRACE_MS);
      await new Promise((closed) => server.close(closed));
      clearTimeout(impatience);
    },
  };
}
