import { roleOf } from "../../repository/projects/file-roles.ts";

/** The part that a file can play in a tour. An aside is code beside the product, and noise is never a stop. */
export type Part = "source" | "test" | "aside" | "docs" | "other" | "noise";

const TOOLING =
  /^(?:(?!src\/)[^/]+\/)*(\.[^/]+|[\w-]+-bench(marks?)?|docs?|website|scripts|fuzz|ci|migrations)\/|\.(d\.ts|sql)$|(^|\/)(build\.rs|gulpfile\.js)$/;

export function partOf(path: string): Part {
  const role = roleOf(path);
  if (role === "generated" || role === "vendored" || path.endsWith(".tour")) return "noise";
  if (role === "example" || (role === "source" && TOOLING.test(path))) return "aside";
  if (role === "docs" && /\.\w+$/.test(path) && !/\.(mdx?|rst|adoc|txt)$/i.test(path)) return "aside";
  return role === "config" ? "other" : role;
}
