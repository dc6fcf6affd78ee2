import { lstatSync, readlinkSync, realpathSync } from "node:fs";
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from "node:path";
import { errorCode } from "../errors/failure.ts";

/** Resolves every link in an absolute path, also when its last parts do not exist yet. */
export function resolveLinks(path: string): string {
  try {
    return realpathSync.native(path);
  } catch (error) {
    const code = errorCode(error);
    if ((code !== "ENOENT" && code !== "ENOTDIR") || dirname(path) === path) throw error;
    const parent = resolveLinks(dirname(path));
    const here = join(parent, basename(path));
    // A dangling link still decides where a write would land.
    const dangling = code === "ENOENT" && lstatSync(here, { throwIfNoEntry: false })?.isSymbolicLink();
    return dangling ? resolveLinks(resolve(parent, readlinkSync(here))) : here;
  }
}

export function isInside(folder: string, path: string): boolean {
  const route = relative(folder, path);
  return route !== ".." && !route.startsWith(`..${sep}`) && !isAbsolute(route);
}

export const forwardSlashes = (path: string): string => path.split(sep).join("/");
