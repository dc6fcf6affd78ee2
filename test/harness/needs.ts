import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";

export const findProgram = (...names) =>
  names.flatMap((name) => process.env.PATH.split(delimiter).map((folder) => join(folder, name))).find(existsSync);

/** Returns `found`, or skips the test with a visible reason. CI fails on any skip. */
export function need({ skip }, found, what) {
  if (!found) skip(`needs ${what}`);
  return found;
}
