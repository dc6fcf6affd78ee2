import { statSync } from "node:fs";
import { homedir } from "node:os";
import { dirname, resolve } from "node:path";
import { Failure } from "../errors/failure.ts";
import { resolveLinks } from "./paths.ts";

const HOW_TO_SET = "Pass --root FOLDER, or set PLUMBLINE_ROOT, to the project's folder.";
const SYSTEM_FOLDERS = [
  /^\/(bin|boot|dev|etc|lib|lib64|proc|sbin|sys|System|private\/etc|usr\/(local\/)?(bin|lib|sbin))(\/|$)/,
  /^\/(Applications|Library|Users|home|opt|usr|usr\/local|var|private|private\/var)$/,
  /^[a-z]:\\(Windows(\\|$)|(Program Files( \(x86\))?|ProgramData|Users)$)/i,
];

export const homeFolder = (env: NodeJS.ProcessEnv): string => env.HOME || env.USERPROFILE || homedir();

/** The root that the person named, by flag or variable, if any. */
export function namedRoot(flag: string | undefined, env: NodeJS.ProcessEnv, cwd: string): string | undefined {
  const named = flag || env.PLUMBLINE_ROOT || env.CLAUDE_PROJECT_DIR;
  return named ? resolve(cwd, named) : undefined;
}

/** Some clients start servers in `/` or System32, and no state belongs there. */
export function assertUsableRoot(root: string, env: NodeJS.ProcessEnv): void {
  if (!statSync(root, { throwIfNoEntry: false })?.isDirectory())
    throw new Failure("no_root", `The workspace root ${root} is not a folder.`, HOW_TO_SET);
  const real = resolveLinks(root);
  const isHome = real === resolveLinks(resolve(homeFolder(env)));
  if (isHome || dirname(real) === real || SYSTEM_FOLDERS.some((pattern) => pattern.test(real))) {
    const kind = isHome ? "the home folder" : "a system folder";
    throw new Failure("no_root", `The workspace root would be ${root}, which is ${kind}.`, HOW_TO_SET);
  }
}
