import { cpSync, mkdtempSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Client } from "@modelcontextprotocol/client";
import { StdioClientTransport } from "@modelcontextprotocol/client/stdio";
import { program } from "../../bin/program.ts";
import { packagePath } from "../../src/base/package/files.ts";
import { loadToolsets } from "../../src/host/program.ts";
import { type Demo, demoContextFor } from "./context.ts";

async function runDemo(name: string, folder: string): Promise<void> {
  const root = join(folder, name);
  cpSync(packagePath("examples", name), root, { recursive: true });
  const { demo } = (await import(`./${name}.ts`)) as { demo: Demo };
  const args = [packagePath("dist", "plumbline.js"), "serve", "--root", root, "--allow-exec"];
  // A home of its own keeps the person's own policy file out of the demo.
  const env = { HOME: folder, USERPROFILE: folder, APPDATA: folder };
  const client = new Client({ name: "demo", version: "1" });
  await client.connect(new StdioClientTransport({ command: process.execPath, args, env }));
  await demo(demoContextFor(client, root)).finally(() => client.close());
}

const toolsets = await loadToolsets(program);
const wanted = process.argv.slice(2);
const folder = realpathSync(mkdtempSync(join(tmpdir(), "plumbline-demo-")));
try {
  for (const { name, purpose } of toolsets.filter(({ name }) => wanted.length === 0 || wanted.includes(name))) {
    console.log(`\n== ${name}: ${purpose} ==`);
    await runDemo(name, folder);
  }
  console.log("\nEvery call above went to the built server over stdio. To connect your own client, see README.md.");
} finally {
  rmSync(folder, { recursive: true, force: true });
}
