import { createInterface } from "node:readline";
import { pathToFileURL } from "node:url";
import { Client as Client2026 } from "@modelcontextprotocol/client";
import { Client as Client2025 } from "@modelcontextprotocol/sdk/client/index.js";
import { ElicitRequestSchema, ListRootsRequestSchema } from "@modelcontextprotocol/sdk/types.js";
import { expect } from "vitest";
import { undeclaredFields } from "./schemas.ts";

/** A line of stdout that is not JSON throws here, which fails the run. */
function transportTo({ stdin, stdout, exited }) {
  const transport = {
    async start() {
      createInterface({ input: stdout }).on("line", (line) => transport.onmessage?.(JSON.parse(line)));
      exited.finally(() => transport.onclose?.());
    },
    send: async (message) => void stdin.write(`${JSON.stringify(message)}\n`),
    close: async () => void stdin.end(),
  };
  return transport;
}

function officialClient(era, { name = "harness", answer, roots }) {
  const capabilities = { ...(answer && { elicitation: { form: {} } }), ...(roots && { roots: {} }) };
  const info = { name, version: "1" };
  const modern = era === 2026;
  const versionNegotiation = { mode: { pin: "2026-07-28" } };
  const client = modern
    ? new Client2026(info, { capabilities, versionNegotiation })
    : new Client2025(info, { capabilities });
  if (answer)
    client.setRequestHandler(modern ? "elicitation/create" : ElicitRequestSchema, async ({ params }) =>
      (await answer(params.message)) ? { action: "accept", content: { allow: true } } : { action: "decline" },
    );
  if (roots)
    client.setRequestHandler(modern ? "roots/list" : ListRootsRequestSchema, () => ({
      roots: roots.map((root) => ({ uri: pathToFileURL(root).href })),
    }));
  return client;
}

/** Connects the official client of a protocol era to a launched server. */
export async function connectClient(server, era, options = {}) {
  const sdk = officialClient(era, options);
  server.stderr.on("data", (text) => server.stderr.listenerCount("data") === 1 && process.stderr.write(text));
  await sdk.connect(transportTo(server));
  const { tools } = await sdk.listTools();

  /** The protocol's own result. `request` takes the SDK's `signal` and `onprogress`. */
  function raw(name, args = {}, request = {}) {
    const [call, settings] = [
      { name, arguments: args },
      { timeout: 110_000, ...request },
    ];
    return era === 2026 ? sdk.callTool(call, settings) : sdk.callTool(call, undefined, settings);
  }

  /** The result of a call that must not be an error, held to the rules for every result. */
  async function call(name, args, request) {
    const { isError, content, structuredContent } = await raw(name, args, request);
    expect(isError, content[0].text).toBeFalsy();
    expect(JSON.parse(content[0].text)).toEqual(structuredContent);
    expect(Buffer.byteLength(content[0].text)).toBeLessThan(16_384);
    const { outputSchema } = tools.find((tool) => tool.name === name);
    expect(undeclaredFields(structuredContent, outputSchema), `fields that ${name} does not declare`).toEqual([]);
    return structuredContent;
  }

  /** The `{code, message, hint}` that a call must end in. */
  async function refusal(name, args, request) {
    const { isError, content } = await raw(name, args, request);
    expect(isError, content[0].text).toBe(true);
    const { error } = JSON.parse(content[0].text);
    expect(error.code, error.message).not.toBe("internal");
    return error;
  }

  async function pages(name, args = {}) {
    const all = [await call(name, args)];
    while (all.at(-1).next_cursor) all.push(await call(name, { ...args, cursor: all.at(-1).next_cursor }));
    return all;
  }

  /** Ends the server's input and gives its exit code. */
  function close() {
    server.stdin.end();
    return server.exited;
  }

  return { sdk, server, tools, raw, call, refusal, pages, close };
}
