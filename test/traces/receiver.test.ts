import { request } from "node:http";
import { gzipSync } from "node:zlib";
import { OTLPTraceExporter as JsonExporter } from "@opentelemetry/exporter-trace-otlp-http";
import { OTLPTraceExporter as ProtobufExporter } from "@opentelemetry/exporter-trace-otlp-proto";
import { expect, onTestFinished, test } from "vitest";
import { errorOf, kindOf, startReceiver } from "../../src/traces/index.ts";
import { decodeMessage } from "../../src/traces/otlp/protobuf.ts";
import { otlp, sendThroughSdk, span } from "./spans.ts";

async function receiver(onSpans) {
  const spans = [];
  const { url, close } = await startReceiver({ onSpans: onSpans ?? ((batch) => void spans.push(...batch)) });
  onTestFinished(close);
  const post = (body, headers = {}, path = "/v1/traces") =>
    fetch(url + path, { method: "POST", body, headers: { "content-type": "application/json", ...headers } });
  return { url, spans, post };
}

test.each([
  ["JSON", JsonExporter, "none"],
  ["gzipped JSON", JsonExporter, "gzip"],
  ["protobuf", ProtobufExporter, "none"],
  ["gzipped protobuf", ProtobufExporter, "gzip"],
])("takes %s from the OpenTelemetry exporter", async (_name, Exporter, compression) => {
  const { url, spans } = await receiver();
  const traceId = await sendThroughSdk(new Exporter({ url: `${url}/v1/traces`, compression }));
  const [tool, agent] = spans;
  expect(agent).toMatchObject({ traceId, parentId: null, status: "UNSET" });
  expect(agent.attributes).toEqual({ "input.value": "Où est ma commande ?", retries: 0 });
  expect(agent.origin).toEqual({ resource: { "service.name": "shop" }, scope: { name: "shop-agent", version: "1.2" } });
  expect(tool).toMatchObject({ traceId, parentId: agent.spanId, status: "ERROR" });
  expect(tool.attributes).toMatchObject({ tags: ["a", "b"], share: 0.5, cached: false });
  expect([kindOf(tool), errorOf(tool)]).toEqual(["TOOL", "RangeError: no such order"]);
});

test.each([
  ["application/json", "{}"],
  ["application/x-protobuf", ""],
])("answers an empty %s request in the same type", async (type, answer) => {
  const response = await (await receiver()).post("", { "content-type": type });
  expect([response.status, response.headers.get("content-type"), await response.text()]).toEqual([200, type, answer]);
});

test("keeps the good spans of a request and counts the bad", async () => {
  const { post, spans } = await receiver();
  const response = await post(JSON.stringify(otlp([span(1), span(2, { spanId: "" })])));
  expect((await response.json()).partialSuccess).toMatchObject({ rejectedSpans: "1" });
  expect(spans.map(({ name }) => name)).toEqual(["span-1"]);
});

test("refuses with the statuses of the specification, and keeps nothing", async () => {
  const { url, post, spans } = await receiver();
  const good = JSON.stringify(otlp([span(1)]));
  const responses = await Promise.all([
    post(good.slice(0, -2)),
    post('{"resourceSpans": 3}'),
    post(good, { "content-encoding": "gzip" }),
    post(good, {}, "/v1/metrics"),
    fetch(`${url}/v1/traces`),
    post(gzipSync(Buffer.alloc(65 * 2 ** 20), { level: 1 }), { "content-encoding": "gzip" }),
    post(good, { "content-type": "text/plain" }),
  ]);
  expect(responses.map(({ status }) => status)).toEqual([400, 400, 400, 404, 405, 413, 415]);
  const binary = await post(Buffer.from([0x0a, 0x7f, 1]), { "content-type": "application/x-protobuf" });
  expect(decodeMessage("Refusal", new Uint8Array(await binary.arrayBuffer())).message).toMatch(/not an OTLP/);
  const headers = { host: "shop.example", "content-type": "application/json" };
  const foreign = await new Promise((done) => request(`${url}/v1/traces`, { method: "POST", headers }, done).end(good));
  expect(foreign.resume().statusCode).toBe(403);
  expect(spans).toEqual([]);
});

test("asks for a retry when the spans cannot be kept", async () => {
  const { post } = await receiver(() => Promise.reject(new Error("the store is busy")));
  expect((await post(JSON.stringify(otlp([span(1)])))).status).toBe(503);
});
