import { build } from "esbuild";
import manifest from "../package.json" with { type: "json" };

// Bundled CommonJS packages call require, which an ES module lacks.
const REQUIRE =
  'import{createRequire as __createRequire}from"node:module";const require=__createRequire(import.meta.url);';

/** Each lazy import becomes a chunk of its own, so that start-up reads only what it needs. */
export async function bundle(entryPoints: string[], outdir: string): Promise<void> {
  await build({
    entryPoints,
    outdir,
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
}
