import { type Definition, productDefinitions } from "./definitions.ts";
import type { SourceFile } from "./source-file.ts";

/** Names that a file takes from the first of these scopes that defines them. */
export interface Use {
  /** Each is the path of a file, or the name of a package or a namespace with a prefix for its language. */
  scopes: string[];
  names: string[];
}

export interface FileImports {
  /** The packages or namespaces in which others find its names, besides the file itself. */
  scopes?: string[];
  defines: string[];
  uses: Use[];
  /** What it passes on, as an index file does. No names means all. */
  forwards?: Use[];
  hasMain?: boolean;
}

export const topLevelNames = (file: SourceFile, keep: (definition: Definition) => boolean = () => true): string[] =>
  file.remember(productDefinitions).flatMap((one) => (!one.owner && keep(one) ? one.name : []));

export const definesFunction = (file: SourceFile, name: string): boolean =>
  file.remember(productDefinitions).some((one) => one.kind === "function" && one.name === name);

const identifiersOf = (file: SourceFile) => file.nodes(...file.language.kinds.identifier);

/** The names that follow `owner.` in the code. */
export function membersOf(owner: string, file: SourceFile): string[] {
  const member = new RegExp(`${owner.replace(/[$.]/g, "\\$&")}\\.([\\w$]+)`, "y");
  return file.remember(identifiersOf).flatMap(({ start }) => {
    if (!file.text.startsWith(owner, start) || file.text[start - 1] === ".") return [];
    member.lastIndex = start;
    return member.exec(file.text)?.[1] ?? [];
  });
}

/** Where a file sees its package's names without an import, the types that it names and the functions that it calls. */
export function unqualifiedNames(file: SourceFile): string[] {
  const types = file
    .remember(identifiersOf)
    .filter(
      ({ kind, start, text }) => file.text[start - 1] !== "." && (kind.startsWith("type") || /^[A-Z]/.test(text)),
    );
  const called = file.calls.flatMap(({ callee, name }) => (callee === name ? name : []));
  return [...new Set([...types.map(({ text }) => text), ...called])];
}
