import { posix } from "node:path";
import type { ProjectFiles } from "../project-files.ts";
import { captured, membersOf, type Scanner } from "./scan.ts";

/* In Go, Rust, Java and Scala a file sees its package's names without importing them, so mentions count as uses. */

const withoutComments = (text: string): string =>
  text.replace(/\/\/.*|\/\*[\s\S]*?(?:\*\/|$)|"(?:\\.|[^"\\\n])*"/g, (token) => (token[0] === '"' ? token : ""));

const capitalised = (code: string): string[] => [...new Set(code.match(/(?<![\w."])[A-Z]\w*/g))];

export function goScanner({ packages }: ProjectFiles): Scanner {
  const modules = packages.filter(({ kind }) => kind === "go").sort((a, b) => b.name.length - a.name.length);
  return (path, text) => {
    const code = withoutComments(text);
    const scope = `go ${posix.dirname(path)}`;
    const imported = [...code.matchAll(/^(?:import|\t) ?(\w+ )?"([\w./-]+)"\s*$/gm)].flatMap(([, alias, name = ""]) => {
      const module = modules.find((other) => `${name}/`.startsWith(`${other.name}/`));
      if (!module) return [];
      const owner = alias?.trim() ?? posix.basename(name.replace(/\/v\d+$/, "")).replace(/^go-/, "");
      return [
        {
          scopes: [`go ${posix.join(module.folder, `.${name.slice(module.name.length)}`)}`],
          names: membersOf(owner, code),
        },
      ];
    });
    const called = captured(code, /(?<![\w.])([a-z]\w*)[({]/g);
    return {
      scope,
      defines: captured(code, /^(?:func|type) (\w+)/gm),
      uses: [{ scopes: [scope], names: [...capitalised(code), ...called] }, ...imported],
      hasMain: /^package main\b/m.test(code) && /^func main\(/m.test(code),
    };
  };
}

export function rustScanner({ packages, packageOf }: ProjectFiles): Scanner {
  const crates = new Map(
    packages
      .filter(({ kind }) => kind === "cargo")
      .map(({ name, folder }) => [name.replaceAll("-", "_"), `rust ${folder}`]),
  );
  return (path, text) => {
    const code = withoutComments(text.split(/^#\[cfg\(test\)\]\s*mod \w+ \{/m)[0] ?? "");
    const scope = `rust ${packageOf(path)?.folder ?? "."}`;
    // A facade crate such as `grep` offers `grep_regex` as `grep::regex`.
    const scopesOf = (root: string): string[] =>
      ["crate", "super", "self"].includes(root)
        ? [scope]
        : [...crates].flatMap(([name, other]) => (name === root || name.startsWith(`${root}_`) ? [other] : []));
    const statements = [...code.matchAll(/\buse\s+(?=\{|\w+::)([^;]{1,3000});/g)].map(
      ([, statement = ""]) => statement,
    );
    const paths = code.match(/(?<![\w:])[a-z_]\w*(?:::\w+)+/g) ?? [];
    const uses = [...statements, ...new Set(paths)].map((written) => {
      const roots = written.startsWith("{") ? captured(written, /(?<![\w:])(\w+)::/g) : [written.split("::")[0] ?? ""];
      const isModule = (root: string): boolean => code.includes(`mod ${root};`);
      return {
        scopes: roots.flatMap((root) => (isModule(root) ? [scope] : scopesOf(root))),
        names: written.match(/\b\w+\b(?!::[a-z{])/g) ?? [],
      };
    });
    return {
      scope,
      defines: captured(code, /^pub(?:\([\w ]+\))? (?:async |unsafe |const )*(?:struct|enum|trait|type|fn) (\w+)/gm),
      uses,
      hasMain: /^(?:pub )?(?:async )?fn main\(/m.test(code),
    };
  };
}

const JVM_DEFINITION =
  /^(?:(?:public|private|protected)(?:\[\w+\])? |final |abstract |sealed |case |implicit )*(?:class|@?interface|enum|record|trait|object) (\w+)/gm;
const JVM_MAIN = /\bstatic void main\(|\bdef main\(|^@main |^object \w+ extends (?:App|IOApp|ZIOAppDefault)\b/m;

export const jvmScanner = (): Scanner => (_path, text) => {
  const code = withoutComments(text);
  const own = captured(code, /^package (?!object)([\w.]+)/gm).join(".");
  const imports = [...code.matchAll(/^[ \t]*import (?:static )?((?:[a-z]\w*\.)+)(\{[^}]{1,2000}\}|[\w*]+)/gm)].map(
    ([, prefix = "", names = ""]) => ({ scopes: [`jvm ${prefix.slice(0, -1)}`], names: captured(names, /([\w*]+)/g) }),
  );
  const wildcards = imports
    .filter(({ names }) => names.includes("*") || names.includes("_"))
    .flatMap(({ scopes }) => scopes);
  const named = new Set(imports.flatMap(({ names }) => names));
  return {
    scope: `jvm ${own}`,
    defines: captured(code, JVM_DEFINITION),
    uses: [
      ...imports,
      { scopes: [`jvm ${own}`, ...wildcards], names: capitalised(code).filter((name) => !named.has(name)) },
    ],
    hasMain: JVM_MAIN.test(code),
  };
};
