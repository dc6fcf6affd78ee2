import { readFileSync } from "node:fs";
import { posix } from "node:path";
import { packagePath } from "../../base/package/files.ts";
import type { SourceFile } from "../../repository/languages/common/source-file.ts";
import { decoratorsOf } from "../../repository/languages/python.ts";
import type { SourceTree } from "../../repository/sources/source-tree.ts";
import { fieldText, wordsIn } from "../../repository/syntax/node-parts.ts";

const MANIFEST =
  /(^|\/)(pyproject\.toml|setup\.(py|cfg)|tox\.ini|Pipfile|environment\.ya?ml|[\w-]*requirements[\w/-]*\.(txt|in))$/;

/** The pytest fixtures that a file may supply. */
export interface FixtureSource {
  names: string[];
  /** It takes fixtures from elsewhere, or makes them up as tests are collected. */
  isOpen: boolean;
}

export function fixturesIn(file: SourceFile): FixtureSource {
  const defined = (file.text.includes("fixture") ? file.nodes("function_definition") : []).flatMap((node) => {
    const decorator = decoratorsOf(node).find((text) => /fixture/i.test(text));
    return decorator ? (/\bname=["'](\w+)/.exec(decorator)?.[1] ?? fieldText(node, "name")) : [];
  });
  const assigned = file.text.match(/^\w+(?= = )/gm) ?? [];
  return {
    names: [...new Set([...defined, ...assigned, ...file.importStatements.flatMap(wordsIn)])],
    isOpen: /\b(pytest_generate_tests|pytest_plugins|pluginmanager)\b|import \*|^register\(/m.test(file.text),
  };
}

/** Returns a test of whether a file's tests can see a fixture. It says yes wherever it cannot know. */
export function fixtureScope(
  tree: SourceTree,
  sources: ReadonlyMap<string, FixtureSource | undefined>,
): (path: string, name: string) => boolean {
  const plugins = JSON.parse(
    readFileSync(packagePath("references", "testing", "pytest-fixtures.json"), "utf8"),
  ) as Record<string, string[]>;
  const supplied = new Set(Object.values(plugins).flat());
  const manifests = tree.all
    .filter((path) => MANIFEST.test(path))
    .map((path) => tree.read(path, false) ?? "")
    .join("\n");
  const required = manifests.match(/\bpytest[-_][a-z][\w-]*|pytest11/gi) ?? [];
  const hasUnknownPlugin = required.some((name) => !(name.toLowerCase().replaceAll("_", "-") in plugins));
  const inSomeConftest = new Set(
    [...sources].flatMap(([path, source]) => (path.endsWith("conftest.py") && source?.names) || []),
  );
  return (path, name) => {
    if (supplied.has(name)) return true;
    const visible = [sources.get(path)];
    for (let folder = path; folder !== posix.dirname(folder); ) {
      folder = posix.dirname(folder);
      visible.push(sources.get(posix.join(folder, "conftest.py")));
    }
    if (visible.some((source) => source?.isOpen || source?.names.includes(name))) return true;
    return hasUnknownPlugin && !inSomeConftest.has(name);
  };
}
