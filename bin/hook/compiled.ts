import { existsSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { Script } from "node:vm";
import type { runHook } from "../../src/policy/hook/hook.ts";

export const HOOK_SOURCE = "hook/hook.cjs";
export const HOOK_CACHE = "hook/hook.v8";

/** Loads the hook's bundle with the bytecode from the build. Another version of Node rejects that, and compiles. */
export function loadHook(dist: string): { script: Script; runHook: typeof runHook } {
  const [filename, cache] = [join(dist, HOOK_SOURCE), join(dist, HOOK_CACHE)];
  const source = `(function (module, require, moduleUrl) {${readFileSync(filename, "utf8")}\n})`;
  const script = new Script(source, { filename, cachedData: existsSync(cache) ? readFileSync(cache) : undefined });
  const module = { exports: {} as { runHook: typeof runHook } };
  script.runInThisContext()(module, createRequire(filename), pathToFileURL(filename).href);
  return { script, runHook: module.exports.runHook };
}
