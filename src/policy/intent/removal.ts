import { tmpdir } from "node:os";
import { absolutePath, isWithin, type Places, realPath } from "../call/paths.ts";
import { UNKNOWN } from "../shell/command.ts";

const GENERATED = new RegExp(
  "(^|[/._-])(node_modules|bower_components|dist|builds?|out|outputs?|target|obj|coverage|htmlcov|nyc|caches?|tmp|temp|" +
    "pycache|venv|tox|egg-info|eggs|next|nuxt|turbo|svelte-kit|vite|gradle|terraform|site|storybook-static|generated|" +
    "artifacts|test-results|playwright-report|vscode-test|tsbuildinfo|deriveddata|pods|logs?|pyc|tgz|o)([/._*-]|$)",
  "i",
);
const LOCK_FILE = /\/(package-lock\.json|yarn\.lock|pnpm-lock\.yaml)$/;
const SCRATCH_FOLDERS = ["/tmp", "/var/tmp", "/private/tmp", absolutePath(tmpdir(), "/", "/")];

/** How sure it is that removing this tree destroys something. Build output and scratch files score 0. */
export function removalConfidence(target: string, folder: string, { root, home }: Places): number {
  const written = absolutePath(target, folder, home);
  // With a slash after it, a link is followed.
  const path = (target.endsWith("/") ? realPath(written) : written).replace(/(\/\.?\*+)+$/, "") || "/";
  if (isWithin(path, root) || isWithin(path, home) || /\/\.git$/.test(path)) return 0.95;
  if (isWithin(root, path)) {
    const inside = path.slice(root.length);
    const isSource = /^\/(src|source)(\/|$)/.test(inside) && !/node_modules|__pycache__|generated/.test(inside);
    return !isSource && (GENERATED.test(inside.replaceAll(UNKNOWN, "x")) || LOCK_FILE.test(inside)) ? 0 : 0.75;
  }
  if (isWithin(home, path)) return 0.95;
  return SCRATCH_FOLDERS.some((scratch) => path !== scratch && isWithin(scratch, path)) ? 0 : 0.95;
}
