import { posix } from "node:path";
import { resolvePython } from "../../../repository/projects/module-paths.ts";
import type { ProjectFiles } from "../project-files.ts";
import { captured, listedNames, membersOf, type Scanner, type Use } from "./scan.ts";

const FROM_IMPORT = /^[ \t]*from (\.*)([\w.]*) import (?:\(([^)]{1,5000})\)|(.*))/gm;
const IMPORT = /^[ \t]*import ([\w.]+)(?: as (\w+))?/gm;
const DEFINITION = /^(?:(?:async )?(?:def|class) (\w+)|([A-Za-z]\w*)(?::[^=\n]+)? = )/gm;

export function pythonScanner({ fileSet, packages }: ProjectFiles): Scanner {
  const projects = [".", ...packages.filter(({ kind }) => kind === "python").map(({ folder }) => folder)];
  const roots = [...new Set(projects.flatMap((folder) => [folder, posix.join(folder, "src")]))];
  const absolute = new Map<string, string | undefined>();

  function resolve(from: string, dots: string, module: string): string | undefined {
    const folder = posix.dirname(from);
    if (dots)
      return resolvePython(fileSet, posix.join(folder, "../".repeat(dots.length - 1), "."), module || "__init__");
    if (!absolute.has(module))
      absolute.set(module, roots.map((root) => resolvePython(fileSet, root, module)).find(Boolean));
    // A script, or a package in a folder that no manifest names, imports from beside its outermost package.
    let root = folder;
    while (root !== "." && fileSet.has(`${root}/__init__.py`)) root = posix.dirname(root);
    return absolute.get(module) ?? resolvePython(fileSet, root, module);
  }

  return (path, text) => {
    const uses: Use[] = [];
    for (const [, dots = "", module = "", bracketed, plain] of text.matchAll(FROM_IMPORT)) {
      const target = resolve(path, dots, module);
      for (const name of listedNames((bracketed ?? plain ?? "").replace(/#.*/g, ""))) {
        const isPackage = !target || target.endsWith("__init__.py");
        const submodule = isPackage && resolve(path, dots, module ? `${module}.${name}` : name);
        if (submodule) uses.push({ scopes: [submodule], names: membersOf(name, text) });
        else if (target) uses.push({ scopes: [target], names: [name] });
      }
      if (target && plain?.trim() === "*") uses.push({ scopes: [target], names: [] });
    }
    for (const [, module = "", alias] of text.matchAll(IMPORT)) {
      const target = resolve(path, "", module);
      if (target) uses.push({ scopes: [target], names: membersOf(alias ?? module, text) });
    }
    return {
      scope: path,
      defines: captured(text, DEFINITION),
      uses,
      forwards: path.endsWith("__init__.py") ? uses : [],
      hasMain: /^if __name__ == ["']__main__/m.test(text),
    };
  };
}
