import { chmodSync, rmSync } from "node:fs";
import { build } from "esbuild";
import { execaSync } from "execa";
import glob from "fast-glob";
import manifest from "../package.json" with { type: "json" };

// Bundled CommonJS packages call require, which an ES module lacks.
const REQUIRE =
  'import{createRequire as __createRequire}from"node:module";const require=__createRequire(import.meta.url);';

rmSync("dist", { recursive: true, force: true });
await build({
  entryPoints: await glob(["bin/plumbline.ts", "bin/library/*.ts"]),
  outbase: "bin",
  outdir: "dist",
  chunkNames: "chunks/[name]-[hash]",
  bundle: true,
  splitting: true,
  minify: true,
  format: "esm",
  platform: "node",
  target: "node20",
  // The UMD build of jsonc-parser hides its imports from a bundler.
  mainFields: ["module", "main"],
  external: Object.keys(manifest.optionalDependencies),
  banner: { js: REQUIRE },
  logLevel: "error",
});
chmodSync(manifest.bin.plumbline, 0o755);
execaSync("tsc", ["--project", "tsconfig.types.json"], { preferLocal: true, stdio: "inherit" });
