import { execFileSync } from "node:child_process";
import { packagePath } from "../src/base/package/files.ts";
import { type Benchmark, median, PLUMBLINE } from "./harness/measure.ts";
import { startServer } from "./harness/rpc.ts";

const ROUNDS = 15;
const FILESYSTEM = packagePath("node_modules", "@modelcontextprotocol", "server-filesystem", "dist", "index.js");

async function startUp(args: string[]) {
  const started = performance.now();
  const server = await startServer(args);
  const { tools } = await server.request("tools/list");
  const ms = performance.now() - started;
  const megabytes = Number(execFileSync("ps", ["-o", "rss=", "-p", String(server.pid)])) / 1024;
  await server.close();
  const listed = tools.map(({ name, description, inputSchema }) => ({ name, description, inputSchema }));
  return { ms, megabytes, bytes: Buffer.byteLength(JSON.stringify(listed)) / tools.length, tools: tools.length };
}

export const benchmark: Benchmark = async function* (scratch) {
  const [ours, theirs] = [[], []];
  for (let round = 0; round < ROUNDS; round++) {
    ours.push(await startUp([PLUMBLINE, "serve", "--root", scratch]));
    theirs.push(await startUp([FILESYSTEM, scratch]));
  }
  const compare = (key) => ({
    value: median(ours.map((run) => run[key])),
    baseline: { name: "server-filesystem", value: median(theirs.map((run) => run[key])) },
  });
  yield {
    name: `Spawn to \`tools/list\`, ${ours[0].tools} tools`,
    unit: "ms",
    ...compare("ms"),
    limit: { maxRatio: 0.75 },
  };
  yield { name: "Resident memory then", unit: "MB", ...compare("megabytes"), limit: { max: 70 } };
  yield {
    name: "Name, description and input schema, per tool",
    unit: "bytes",
    ...compare("bytes"),
    limit: { max: 1000 },
  };
};
