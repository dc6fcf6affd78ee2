import { accessSync, constants, statSync } from "node:fs";
import { delimiter, join } from "node:path";
import type { Environment } from "../call/context.ts";
import { Failure } from "../errors/failure.ts";

/** A desktop program that Plumbline drives, and where it is found when installed. */
export interface Installable {
  /** The environment variable that names it. */
  setting: string;
  /** Its names on the `PATH`. */
  names: string[];
  /** Its paths below an Applications folder, and below Windows' program folders. */
  mac: string[];
  windows: string[];
  errorCode: string;
  howToGet: string;
}

function isProgram(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

const inEach = (folders: (string | undefined)[], names: string[]): string[] =>
  names.flatMap((name) => folders.flatMap((folder) => (folder ? [join(folder, name)] : [])));

function usualPlaces({ mac, windows }: Installable, env: Environment): string[] {
  if (process.platform === "win32")
    return inEach([env.PROGRAMFILES, env["PROGRAMFILES(X86)"], env.LOCALAPPDATA], windows);
  return process.platform === "darwin" ? inEach(inEach(["/", env.HOME], ["Applications"]), mac) : [];
}

/** The program that the setting names, else the first one installed. */
export function findInstalled(program: Installable, env: Environment): string | undefined {
  const searchPath = env.PATH?.split(delimiter) ?? [];
  const named = env[program.setting];
  if (!named) return [...inEach(searchPath, program.names), ...usualPlaces(program, env)].find(isProgram);
  const found = (/[\\/]/.test(named) ? [named] : inEach(searchPath, [named])).find(isProgram);
  if (found) return found;
  throw new Failure(program.errorCode, `${program.setting} names ${named}, which is not a program.`, program.howToGet);
}
