import type { Context } from "../../base/call/context.ts";
import { groupBy } from "../../base/data/groups.ts";
import { type CodeSymbol, productDefinitions, symbolOf } from "../languages/common/definitions.ts";
import type { FileImports } from "../languages/common/imports.ts";
import { LANGUAGES } from "../languages/index.ts";
import type { PackageLayout } from "../projects/packages.ts";
import { type ParseFilesOptions, parseFiles } from "./parse-files.ts";

export interface Module {
  path: string;
  /** False for tests, examples and tooling. */
  isProduct: boolean;
  length: number;
  symbols: CodeSymbol[];
  /** The names that other files can use. */
  defines: string[];
  hasMain: boolean;
  imports: Set<Module>;
  importers: Set<Module>;
  /** For each of its definitions, the files that use it. */
  users: Map<string, Set<Module>>;
}

export type ImportGraph = ReadonlyMap<string, Module>;

const FORWARDING_DEPTH = 4;

/** A name such as `Error` that several files of a crate define goes to the product's one, or its namesake. */
function soleDefiner(name: string, definers: readonly Module[]): Module | undefined {
  if (definers.length <= 1) return definers[0];
  const own = definers.filter(({ isProduct }) => isProduct);
  if (own.length === 1) return own[0];
  const namesakes = own.filter(({ path }) => path.includes(`/${name}.`));
  return namesakes.length === 1 ? namesakes[0] : undefined;
}

function link(imports: ReadonlyMap<Module, FileImports>, graph: ImportGraph): void {
  const definers = new Map<string, Map<string, Module[]>>();
  for (const [scope, modules] of groupBy(imports.keys(), (module) => imports.get(module)?.scopes ?? []))
    definers.set(
      scope,
      groupBy(modules, ({ defines }) => new Set(defines)),
    );
  const forwarded = new Map<string, Module[] | undefined>();

  function find(scope: string, name: string, depth = 0): Module[] | undefined {
    const file = graph.get(scope);
    if (!file) return definers.get(scope)?.get(name);
    if (file.defines.includes(name)) return [file];
    const { forwards = [] } = imports.get(file) ?? {};
    if (forwards.length === 0 || depth === FORWARDING_DEPTH) return undefined;
    const key = `${scope} ${name}`;
    if (!forwarded.has(key)) {
      // Set first, since index files can pass names on in a circle.
      forwarded.set(key, undefined);
      const sources = forwards.filter(({ names }) => names.length === 0 || names.includes(name));
      forwarded.set(key, sources.map(({ scopes: [other = ""] }) => find(other, name, depth + 1)).find(Boolean));
    }
    return forwarded.get(key);
  }
  const connect = (user: Module, used: Module): void => {
    user.imports.add(used);
    used.importers.add(user);
  };

  for (const [user, { uses }] of imports)
    for (const { scopes, names } of uses) {
      const file = graph.get(scopes[0] ?? "");
      if (file && file !== user) connect(user, file);
      for (const name of new Set(names)) {
        const used = soleDefiner(name, scopes.map((scope) => find(scope, name)).find(Boolean) ?? []);
        if (!used || used === user) continue;
        connect(user, used);
        used.users.set(name, (used.users.get(name) ?? new Set()).add(user));
      }
    }
}

interface GraphOptions extends ParseFilesOptions {
  isProduct(path: string): boolean;
}

/** Which of these files uses which definition of another. */
export async function buildImportGraph(
  context: Context,
  layout: PackageLayout,
  paths: readonly string[],
  options: GraphOptions,
): Promise<ImportGraph> {
  const readers = new Map(LANGUAGES.map((language) => [language, language.importReader(layout)]));
  const imports = new Map<Module, FileImports>();
  for await (const file of parseFiles(context, paths, options)) {
    const { path, text, language } = file;
    const [read, symbols] = structuredClone([
      readers.get(language)?.(file) as FileImports,
      file.remember(productDefinitions).map(symbolOf),
    ] as const);
    const { defines, hasMain = false } = read;
    const links = { imports: new Set<Module>(), importers: new Set<Module>(), users: new Map() };
    const isProduct = options.isProduct(path);
    imports.set({ path, isProduct, length: text.length, symbols, defines, hasMain, ...links }, read);
  }
  const graph = new Map([...imports.keys()].map((module) => [module.path, module]));
  link(imports, graph);
  return graph;
}
