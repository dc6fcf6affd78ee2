import { expect, test } from "vitest";
import clientConfig from "../../mcp.json" with { type: "json" };
import manifest from "../../package.json" with { type: "json" };
import server from "../../server.json" with { type: "json" };
import { packagePath } from "../../src/base/package/files.ts";
import { built } from "../harness/scenario.ts";

test("server.json names this package and version", () => {
  const { name, version, mcpName } = manifest;
  expect(server).toMatchObject({ name: mcpName, version, packages: [{ identifier: name, version }] });
});

test("mcp.json starts this checkout's server", async () => {
  const [program, ...args] = clientConfig.mcpServers.plumbline.args;
  const { sdk } = await built.connect(packagePath(), { program, args, cwd: packagePath() });
  expect(sdk.getServerVersion()).toMatchObject({ name: "plumbline", version: manifest.version });
});
