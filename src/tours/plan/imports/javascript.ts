import { posix } from "node:path";
import { resolveModule } from "../../../repository/projects/module-paths.ts";
import type { ProjectFiles } from "../project-files.ts";
import { captured, listedNames, membersOf, type Scanner, type Use } from "./scan.ts";

const IMPORT = /^[ \t]*(import|export)\s+(?:type\s+)?([\w$\s,{}*]{1,3000}?)\s*from\s*["']([^"'\n]+)["']/gm;
const REQUIRE =
  /(?:(?:const|let|var)\s+(\{[^}]{1,1000}\}|[\w$]+)\s*=\s*(?:await )?)?\b(?:require|import)\(["']([^"'\n]+)["']\)(?:\.(\w+))?/g;
const DEFINITION =
  /^(?:export (?:default )?(?:declare )?(?:abstract )?(?:async )?(?:function\*? ?|class |interface |type |enum |const |let |var )([\w$]+)|(?:async )?(?:function\*? ?|class )([\w$]+)|(?:module\.)?exports\.([\w$]+) =)/gm;

export function javascriptScanner({ fileSet, packages, packageOf }: ProjectFiles): Scanner {
  const byName = new Map(packages.filter(({ kind }) => kind === "npm").map((found) => [found.name, found]));

  const resolved = new Map<string, string | undefined>();

  function resolve(from: string, specifier: string): string | undefined {
    if (specifier.startsWith(".")) {
      const key = `${posix.dirname(from)}/${specifier}`;
      if (!resolved.has(key)) resolved.set(key, resolveModule(fileSet, posix.normalize(key)));
      return resolved.get(key);
    }
    const [, name = "", inner] = /^((?:@[^/]+\/)?[^/]+)(?:\/(.*))?$/.exec(specifier) ?? [];
    const workspace = byName.get(name);
    if (workspace && !inner) return workspace.entries.find(({ library }) => library)?.file;
    // Aliases such as `@/db` and `~/db` nearly always stand for the package's own source folder.
    const isAlias = /^([@~#]|\$lib|src)$/.test(name);
    if (!inner || !(workspace || isAlias)) return undefined;
    const folder = (workspace ?? packageOf(from))?.folder ?? ".";
    return ["src", ".", "src/lib"].map((root) => resolveModule(fileSet, posix.join(folder, root, inner))).find(Boolean);
  }

  return (path, text) => {
    const uses: Use[] = [];
    const forwards: Use[] = [];
    const namesIn = (clause: string): string[] => {
      const whole = /\* as ([\w$]+)/.exec(clause)?.[1] ?? /^[\w$]+/.exec(clause)?.[0];
      return [
        ...listedNames(/\{([^}]*)/.exec(clause)?.[1] ?? ""),
        ...(whole ? [whole, ...membersOf(whole, text)] : []),
      ];
    };
    for (const [, keyword, clause = "", specifier = ""] of text.matchAll(IMPORT)) {
      const target = resolve(path, specifier);
      if (target) uses.push({ scopes: [target], names: namesIn(clause) });
      const passesOn = keyword === "export" ? !clause.includes("* as") : /\/index\.\w+$/.test(path);
      if (target && passesOn) forwards.push({ scopes: [target], names: namesIn(clause) });
    }
    for (const [, clause = "", specifier = "", member] of text.includes("require(") || text.includes("import(")
      ? text.matchAll(REQUIRE)
      : []) {
      const target = resolve(path, specifier);
      if (target) uses.push({ scopes: [target], names: member ? [member] : namesIn(clause) });
      if (target && !clause) forwards.push({ scopes: [target], names: [] });
    }
    return { scope: path, defines: captured(text, DEFINITION), uses, forwards };
  };
}
