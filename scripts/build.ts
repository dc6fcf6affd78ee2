import { chmodSync, rmSync } from "node:fs";
import { execa } from "execa";
import glob from "fast-glob";
import { bundle } from "./bundle.ts";

rmSync("dist", { recursive: true, force: true });
await Promise.all([
  bundle(await glob(["bin/plumbline.ts", "bin/library/*.ts"]), "dist"),
  execa("tsc", ["--project", "tsconfig.types.json"], { preferLocal: true, stdio: "inherit" }),
]);
chmodSync("dist/plumbline.js", 0o755);
