import { readdirSync, readFileSync } from "node:fs";
import { join, relative } from "node:path";
import { packagePath } from "../../base/package/files.ts";
import { forwardSlashes } from "../../base/workspace/paths.ts";

export interface Skill {
  name: string;
  description: string;
  /** Every file of the skill by its path in the skill's folder, `SKILL.md` included. */
  files: Record<string, string>;
}

const FRONT_MATTER = /^---\r?\n([\s\S]*?)\r?\n---\r?\n/;

export function loadSkill(name: string): Skill {
  const folder = packagePath("skills", name);
  const paths = readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => join(entry.parentPath, entry.name));
  const files = Object.fromEntries(
    paths.sort().map((path) => [forwardSlashes(relative(folder, path)), readFileSync(path, "utf8")]),
  );
  // Our skills keep the description on one plain line, and a test holds them to it, so start-up needs no YAML parser.
  const description = /^description: (.*)$/m.exec(files["SKILL.md"] ?? "")?.[1] ?? "";
  return { name, description, files };
}

export const skillBody = (skill: Skill): string => (skill.files["SKILL.md"] ?? "").replace(FRONT_MATTER, "").trim();

export const skillNames = (): string[] =>
  readdirSync(packagePath("skills"), { withFileTypes: true })
    .filter((entry) => entry.isDirectory())
    .map(({ name }) => name)
    .sort();
