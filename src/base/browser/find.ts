import { accessSync, constants, statSync } from "node:fs";
import { delimiter, join } from "node:path";
import type { Environment } from "../call/context.ts";
import { Failure } from "../errors/failure.ts";

export const HOW_TO_GET_A_BROWSER =
  "Install Chrome, Edge or Chromium (on Debian: apt install chromium), or set PLUMBLINE_BROWSER to its path.";

const NAMES = ["google-chrome", "google-chrome-stable", "chromium", "chromium-browser", "microsoft-edge", "chrome.exe"];
const MAC_APPLICATIONS = ["Google Chrome", "Microsoft Edge", "Chromium"];
const WINDOWS_PROGRAMS = [
  "Google/Chrome/Application/chrome.exe",
  "Microsoft/Edge/Application/msedge.exe",
  "Chromium/Application/chrome.exe",
];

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

function usualPlaces(env: Environment): string[] {
  if (process.platform === "win32")
    return inEach([env.PROGRAMFILES, env["PROGRAMFILES(X86)"], env.LOCALAPPDATA], WINDOWS_PROGRAMS);
  if (process.platform !== "darwin") return [];
  const programs = MAC_APPLICATIONS.map((name) => `Applications/${name}.app/Contents/MacOS/${name}`);
  return inEach(["/", env.HOME], programs);
}

/** The browser that `PLUMBLINE_BROWSER` names, else the first one installed. */
export function findBrowser(env: Environment): string | undefined {
  const searchPath = env.PATH?.split(delimiter) ?? [];
  const named = env.PLUMBLINE_BROWSER;
  if (!named) return [...inEach(searchPath, NAMES), ...usualPlaces(env)].find(isProgram);
  const found = (/[\\/]/.test(named) ? [named] : inEach(searchPath, [named])).find(isProgram);
  if (found) return found;
  throw new Failure("no_browser", `PLUMBLINE_BROWSER names ${named}, which is not a program.`, HOW_TO_GET_A_BROWSER);
}
