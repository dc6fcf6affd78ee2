import { chmodSync, rmSync, writeFileSync } from "node:fs";
import { execa } from "execa";
import glob from "fast-glob";
import { program } from "../bin/program.ts";
import { buildListing } from "../src/host/mcp/listing.ts";
import { bundle } from "./bundle.ts";
import { bundleHook } from "./bundle-hook.ts";
import { bundleParser } from "./bundle-parser.ts";

rmSync("dist", { recursive: true, force: true });
await Promise.all([
  bundle(await glob(["bin/plumbline.ts", "bin/library/*.ts"]), "dist"),
  bundleHook("dist"),
  bundleParser("dist/parser"),
  execa("tsc", ["--project", "tsconfig.types.json"], { preferLocal: true, stdio: "inherit" }),
]);
writeFileSync("dist/listing.json", JSON.stringify(await buildListing(program)));
for (const command of ["dist/plumbline.cjs", "dist/plumbline.js"]) chmodSync(command, 0o755);
