import type * as z from "zod";
import { didYouMean } from "../text/nearest.ts";
import { clip } from "../text/wording.ts";
import { stringifyJson } from "./json.ts";

export const showPath = (path: readonly PropertyKey[]): string =>
  path.map((key, at) => (typeof key === "number" ? `[${key}]` : `${at ? "." : ""}${clip(String(key), 80)}`)).join("");

/** What a schema found wrong with a user's file. Parse with `reportInput`. `keysAt` lists the keys of an object. */
export function describeIssue(
  issue: z.core.$ZodIssue,
  keysAt: (path: readonly PropertyKey[]) => string[],
): { path: PropertyKey[]; code: string; message: string }[] {
  const { path, input } = issue;
  if (issue.code === "unrecognized_keys") {
    return issue.keys.map((key) => ({
      path: [...path, key],
      code: "unknown_key",
      message: `unknown key "${key}". ${didYouMean(key, keysAt(path), 1)}`,
    }));
  }
  const expected = issue.message.replace(/^(Invalid (input|option)|Too \w+): /, "").replace(/, received \w+$/, "");
  const got = input === undefined ? "nothing" : clip(stringifyJson(input), 60);
  const detail = issue.code === "custom" ? issue.message : `${expected}, got ${got}.`;
  return [{ path, code: "bad_value", message: `${showPath(path)}: ${detail}` }];
}
