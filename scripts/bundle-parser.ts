import { copyFileSync, readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { GRAMMARS } from "../src/repository/languages/index.ts";
import { bundle } from "./bundle.ts";

/** The grammars' packages also hold C sources and native builds, ten times their size, so only these files ship. */
export async function bundleParser(outdir: string): Promise<void> {
  await bundle(["src/repository/syntax/parser-thread.ts"], outdir);
  const files = ["web-tree-sitter/web-tree-sitter.wasm", ...GRAMMARS];
  for (const file of files) copyFileSync(join("node_modules", file), join(outdir, basename(file)));
  const packages = new Set(files.map((file) => /^(@[^/]+\/)?[^/]+/.exec(file)?.[0] ?? ""));
  const licences = [...packages].map((name) => `${name}\n\n${readFileSync(join("node_modules", name, "LICENSE"))}`);
  writeFileSync(join(outdir, "LICENSES.txt"), licences.join("\n\n"));
}
