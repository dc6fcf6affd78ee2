import { existsSync } from "node:fs";
import { tmpdir } from "node:os";
import { readText } from "../../base/text/read.ts";
import { absolutePath, type BaseFolders, isWithin, nativePath, realPath } from "../resources/paths.ts";
import { UNKNOWN } from "../shell/command.ts";

const OUTPUT_WORDS =
  "node_modules|bower_components|dist|builds?|out|outputs?|target|obj|coverage|htmlcov|caches?|tmp|temp|pycache|venv|" +
  "egg-info|storybook-static|generated|artifacts|test-results|playwright-report|deriveddata|pods|logs?";
/** Without the dot, some of these are folders of source. */
const DOTTED_WORDS =
  "next|nuxt|turbo|svelte-kit|vite|angular|gradle|terraform|tox|eggs|vscode-test|tsbuildinfo|pyc|tgz|o";
const GENERATED = new RegExp(`([/._-](${OUTPUT_WORDS})|\\.(${DOTTED_WORDS})|/_site)([/._*-]|$)`, "i");
const LOCK_FILE = /\/(package-lock\.json|yarn\.lock|pnpm-lock\.yaml)$/;
const SCRATCH_FOLDERS = ["/tmp", "/var/tmp", "/private/tmp", absolutePath(tmpdir(), "/", "/")];

/** Some projects build into `lib` or `bin`, and others keep their source there. */
function isIgnoredOutput(inside: string, root: string): boolean {
  const name = /\/(lib|bin|es|esm|cjs|types|public|release|debug|vendor)$/i.exec(inside)?.[1];
  const ignoreFile = nativePath(`${root}/.gitignore`);
  if (!name || !existsSync(ignoreFile)) return false;
  return new RegExp(`^(\\*\\*/|/)?${name}/?\\s*$`, "im").test(readText(ignoreFile, ".gitignore"));
}

/** How sure it is that removing this tree destroys something. Build output and scratch files score 0. */
export function removalConfidence(target: string, folder: string, { root, home }: BaseFolders): number {
  const written = absolutePath(target, folder, home);
  // With a slash after it, a link is followed.
  const path = (target.endsWith("/") ? realPath(written) : written).replace(/(\/\.?\*+)+$/, "") || "/";
  if (isWithin(path, root) || isWithin(path, home) || /\/\.git$/.test(path)) return 0.95;
  if (isWithin(root, path)) {
    const inside = path.slice(root.length);
    if (isIgnoredOutput(inside, root)) return 0;
    const isSource = /^\/(src|source)(\/|$)/.test(inside) && !/node_modules|__pycache__|generated/.test(inside);
    return !isSource && (GENERATED.test(inside.replaceAll(UNKNOWN, "x")) || LOCK_FILE.test(inside)) ? 0 : 0.75;
  }
  if (isWithin(home, path) || target.startsWith("..")) return 0.95;
  return SCRATCH_FOLDERS.some((scratch) => path !== scratch && isWithin(scratch, path)) ? 0 : 0.95;
}
