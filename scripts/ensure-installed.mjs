// Plain JavaScript with no imports from packages, because it runs before any are installed.
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

const inProject = (path) => new URL(`../${path}`, import.meta.url);
const readJson = (path) => JSON.parse(readFileSync(inProject(path), "utf8"));

const { packages } = readJson("package-lock.json");
const { dependencies, devDependencies } = packages[""];

function isInstalled(name) {
  const folder = `node_modules/${name}`;
  const manifest = `${folder}/package.json`;
  return existsSync(inProject(manifest)) && readJson(manifest).version === packages[folder].version;
}

if (!Object.keys({ ...dependencies, ...devDependencies }).every(isInstalled)) {
  console.error("Installing dependencies. Without a prebuilt SQLite for this machine, compiling takes a few minutes.");
  const options = { cwd: fileURLToPath(inProject("")), stdio: "inherit", shell: true };
  process.exit(spawnSync("npm ci --include=dev --include=optional --no-audit --no-fund", options).status ?? 1);
}
