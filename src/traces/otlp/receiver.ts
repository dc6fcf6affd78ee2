import type { IncomingMessage } from "node:http";
import { promisify } from "node:util";
import { unzip } from "node:zlib";
import { type JsonObject, parseJson } from "../../base/data/json.ts";
import { errorCode, errorMessage } from "../../base/errors/failure.ts";
import {
  assertLocalHost,
  HttpError,
  type LoopbackServer,
  type Reply,
  readBody,
  serveOnLoopback,
} from "../http/loopback.ts";
import { BadRecord, type Span } from "../model/span.ts";
import { decodeSpan, spansInRequest } from "./decode.ts";
import { decodeMessage, encodeMessage } from "./protobuf.ts";

const MAX_BODY_BYTES = 64 * 2 ** 20;
const JSON_TYPE = "application/json";
const PROTOBUF_TYPE = "application/x-protobuf";
const RPC_CODES = { invalidArgument: 3, unavailable: 14 };

export interface ReceiverOptions {
  /** Any free port if omitted. */
  port?: number;
  /** The exporter is answered once this returns. If it throws, the exporter is told to try again. */
  onSpans(spans: Span[]): void | Promise<void>;
  /** Hears of each request or span that was turned away. */
  onRefusal?(message: string): void;
}

const mediaType = ({ headers }: IncomingMessage): string =>
  (headers["content-type"] ?? "").replace(/;.*/, "").trim().toLowerCase();

async function unpackedBody(request: IncomingMessage): Promise<Buffer> {
  const encoding = request.headers["content-encoding"]?.toLowerCase() ?? "identity";
  if (!["identity", "gzip", "deflate"].includes(encoding))
    throw new HttpError(415, `Expected the encoding gzip, deflate or none, got ${encoding}.`);
  const body = await readBody(request, MAX_BODY_BYTES);
  if (encoding === "identity" || body.length === 0) return body;
  return promisify(unzip)(body, { maxOutputLength: MAX_BODY_BYTES }).catch((error: unknown) => {
    if (errorCode(error) === "ERR_BUFFER_TOO_LARGE") throw new HttpError(413, "Unpacked, the body is over 64 MiB.");
    throw new HttpError(400, `The body is not valid ${encoding}: ${errorMessage(error)}.`);
  });
}

async function readSpans(request: IncomingMessage): Promise<{ spans: Span[]; faults: string[] }> {
  assertLocalHost(request);
  const [path, type] = [request.url?.split("?")[0], mediaType(request)];
  if (path !== "/v1/traces") throw new HttpError(404, `Expected the path /v1/traces, got ${path}.`);
  if (request.method !== "POST") throw new HttpError(405, `Expected POST, got ${request.method}.`);
  if (type !== JSON_TYPE && type !== PROTOBUF_TYPE)
    throw new HttpError(415, `Expected ${JSON_TYPE} or ${PROTOBUF_TYPE}, got ${type || "no content type"}.`);
  const body = await unpackedBody(request);
  const spans: Span[] = [];
  const faults: string[] = [];
  try {
    const message = type === JSON_TYPE ? parseJson(body.toString() || "{}", "body") : decodeMessage("Request", body);
    for (const [span, origin] of spansInRequest(message)) {
      try {
        spans.push(decodeSpan(span, origin));
      } catch (error) {
        if (!(error instanceof BadRecord)) throw error;
        faults.push(error.message);
      }
    }
  } catch (error) {
    throw new HttpError(400, `The body is not an OTLP trace request: ${errorMessage(error)}`);
  }
  return { spans, faults };
}

function reply(request: IncomingMessage, status: number, message: JsonObject): Reply {
  const binary = mediaType(request) === PROTOBUF_TYPE;
  return {
    status,
    headers: { "content-type": binary ? PROTOBUF_TYPE : JSON_TYPE, ...(status === 405 && { allow: "POST" }) },
    body: binary ? encodeMessage(status === 200 ? "Response" : "Refusal", message) : JSON.stringify(message),
  };
}

/** An OTLP/HTTP receiver for traces. Its `url` is the value for `OTEL_EXPORTER_OTLP_ENDPOINT`. */
export const startReceiver = ({ port = 0, onSpans, onRefusal }: ReceiverOptions): Promise<LoopbackServer> =>
  serveOnLoopback(port, async (request) => {
    try {
      const { spans, faults } = await readSpans(request);
      if (spans.length > 0) await onSpans(spans);
      if (faults.length === 0) return reply(request, 200, {});
      const reason = `A span was left out: ${faults[0]}.`;
      onRefusal?.(reason);
      return reply(request, 200, { partialSuccess: { rejectedSpans: String(faults.length), errorMessage: reason } });
    } catch (error) {
      const message = errorMessage(error);
      onRefusal?.(message);
      return error instanceof HttpError
        ? reply(request, error.status, { code: RPC_CODES.invalidArgument, message })
        : reply(request, 503, { code: RPC_CODES.unavailable, message });
    }
  });
