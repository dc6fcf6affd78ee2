import { type BuildOptions, build } from "esbuild";
import manifest from "../package.json" with { type: "json" };

// Bundled CommonJS packages call require, which an ES module lacks.
const REQUIRE =
  'import{createRequire as __createRequire}from"node:module";const require=__createRequire(import.meta.url);';

export const COMMON_OPTIONS: BuildOptions = {
  bundle: true,
  minify: true,
  platform: "node",
  target: "node20",
  // The UMD build of jsonc-parser hides its imports from a bundler.
  mainFields: ["module", "main"],
  external: Object.keys(manifest.optionalDependencies),
  logLevel: "error",
};

/** Each lazy import becomes a chunk of its own, so that start-up reads only what it needs. */
export async function bundle(entryPoints: string[], outdir: string): Promise<void> {
  await build({
    ...COMMON_OPTIONS,
    entryPoints,
    outdir,
    chunkNames: "chunks/[name]-[hash]",
    splitting: true,
    format: "esm",
    alias: { "@modelcontextprotocol/server/_shims": "./src/host/mcp/sdk-shims.ts" },
    banner: { js: REQUIRE },
  });
}
