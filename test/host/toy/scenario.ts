import { rmSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll } from "vitest";
import { bundle } from "../../../scripts/bundle.ts";
import { packagePath } from "../../../src/base/package/files.ts";
import { launchBuilt, launchInProcess } from "../../harness/launch.ts";
import { harnessFor, scenarioOn } from "../../harness/scenario.ts";
import { run } from "./program.ts";

const outdir = packagePath(".cache", `toy-${crypto.randomUUID()}`);
beforeAll(() => bundle([packagePath("test/host/toy/main.ts")], outdir));
afterAll(() => rmSync(outdir, { recursive: true }));

export const inProcess = harnessFor((args, options) => launchInProcess(args, { ...options, run }), 2025);
export const built = harnessFor(
  (args, options) => launchBuilt(args, { ...options, program: join(outdir, "main.js") }),
  2026,
);
export const scenario = scenarioOn(inProcess, built);
