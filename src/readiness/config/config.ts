import { posix } from "node:path";
import { isObject, type JsonObject } from "../../base/data/json.ts";
import { parseConfig } from "../../base/data/json-edit.ts";
import { Failure } from "../../base/errors/failure.ts";
import { readText } from "../../base/text/read.ts";
import { clip } from "../../base/text/wording.ts";
import type { FileTree } from "../../repository/projects/file-tree.ts";

const FILES = ["agentrc.config.json", ".github/agentrc.config.json"] as const;

export interface AreaSetting {
  name: string;
  applyTo: string[];
  description?: string;
}

export type Config = ReturnType<typeof readConfig>;

/** Checks of one settings file's values, each of which names the key that is wrong. */
export function checksFor(file: string) {
  function refuse(key: string, expected: string, value: unknown): never {
    throw new Failure(
      "bad_setting",
      `${file}: ${key} must be ${expected}; got ${clip(JSON.stringify(value) ?? "nothing", 100)}.`,
    );
  }
  const text = (key: string, value: unknown): string =>
    typeof value === "string" && value.trim() ? value : refuse(key, "a text", value);
  const list = (key: string, value: unknown = []): unknown[] =>
    Array.isArray(value) ? value : refuse(key, "a list", value);
  return {
    refuse,
    text,
    list,
    texts: (key: string, value: unknown): string[] => list(key, value).map((item, at) => text(`${key}[${at}]`, item)),
    object: (key: string, value: unknown = {}): JsonObject =>
      isObject(value) ? value : refuse(key, "an object", value),
    oneOf: <T>(key: string, value: unknown, choices: readonly T[]): T =>
      choices.includes(value as T) ? (value as T) : refuse(key, `one of ${choices.join(", ")}`, value),
  };
}

export function readConfig(tree: FileTree) {
  const found = FILES.find((path) => tree.isFile(path));
  const file = found ?? FILES[0];
  const json = found ? parseConfig(readText(tree.workspace.readPath(file), file), file) : {};
  const check = checksFor(file);
  const inside = (key: string, path: string): string =>
    /^[/\\]|^\w:|(^|[/\\])\.\.([/\\]|$)/.test(path) ? check.refuse(key, "inside the repository", path) : path;
  const areasOf = (key: string, value: unknown): AreaSetting[] =>
    check.list(key, value).map((item, at) => {
      const { name, applyTo, paths, description } = check.object(`${key}[${at}]`, item);
      const place = `${key}[${at}].applyTo`;
      const globs = check
        .texts(place, [applyTo ?? paths].flat())
        .map((glob) => inside(place, glob).replace(/^\.\//, ""));
      if (globs.length === 0) check.refuse(place, "a glob or a list of globs", applyTo);
      return {
        name: check.text(`${key}[${at}].name`, name),
        applyTo: globs,
        ...(typeof description === "string" && { description }),
      };
    });
  const nested = check.list("workspaces", json.workspaces).flatMap((item, at) => {
    const key = `workspaces[${at}]`;
    const workspace = check.object(key, item);
    const [name, path] = [
      check.text(`${key}.name`, workspace.name),
      inside(`${key}.path`, check.text(`${key}.path`, workspace.path)),
    ];
    return areasOf(`${key}.areas`, workspace.areas).map((area) => ({
      ...area,
      name: `${name}/${area.name}`,
      applyTo: area.applyTo.map((glob) => posix.join(path, glob)),
    }));
  });
  const detailDir = check.text("detailDir", json.detailDir ?? ".agents");
  if (/[/\\]|^(\.+|\.git|\.github|node_modules|dist|build)$/.test(detailDir))
    check.refuse("detailDir", "the name of a folder of its own", detailDir);
  return {
    /** Where it is, or where it would go. */
    file,
    policies: check.texts("policies", json.policies),
    areas: [...areasOf("areas", json.areas), ...nested],
    strategy: check.oneOf("strategy", json.strategy ?? "flat", ["flat", "nested"] as const),
    detailDir,
    claudeMd: check.oneOf("claudeMd", json.claudeMd ?? false, [true, false]),
  };
}
