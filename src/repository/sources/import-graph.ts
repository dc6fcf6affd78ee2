import type { Context } from "../../base/call/context.ts";
import { javascriptScanner } from "../../tours/plan/imports/javascript.ts";
import { goScanner, jvmScanner, rustScanner } from "../../tours/plan/imports/packaged.ts";
import { pythonScanner } from "../../tours/plan/imports/python.ts";
import type { Scan, Scanner } from "../../tours/plan/imports/scan.ts";
import type { Part } from "../../tours/plan/parts.ts";
import type { ProjectFiles } from "../../tours/plan/project-files.ts";
import { looksGenerated } from "../projects/file-roles.ts";
import { type Language, languageOf } from "../syntax/parse.ts";

export interface Module {
  path: string;
  part: Part;
  length: number;
  defines: string[];
  hasMain: boolean;
  imports: Set<Module>;
  importers: Set<Module>;
  /** For each of its definitions, the files that use it. */
  users: Map<string, Set<Module>>;
}

export type Graph = ReadonlyMap<string, Module>;

const FORWARDING_DEPTH = 4;

function scannersFor(project: ProjectFiles): Partial<Record<Language, Scanner>> {
  const [javascript, jvm] = [javascriptScanner(project), jvmScanner()];
  const others = { python: pythonScanner(project), go: goScanner(project), rust: rustScanner(project) };
  return { javascript, typescript: javascript, tsx: javascript, java: jvm, scala: jvm, ...others };
}

function link(scans: ReadonlyMap<Module, Scan>, graph: Graph): void {
  const definers = new Map<string, Map<string, Module[]>>();
  for (const [module, { scope, defines }] of scans) {
    // A file's own list is short enough to search, which saves a map for each of thousands of files.
    if (scope === module.path) continue;
    const names = definers.get(scope) ?? new Map<string, Module[]>();
    for (const name of new Set(defines)) names.set(name, [...(names.get(name) ?? []), module]);
    definers.set(scope, names);
  }
  const forwarded = new Map<string, Module[] | undefined>();

  function find(scope: string, name: string, depth = 0): Module[] | undefined {
    const file = graph.get(scope);
    if (!file) return definers.get(scope)?.get(name);
    if (file.defines.includes(name)) return [file];
    const { forwards = [] } = scans.get(file) ?? {};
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

  for (const [user, { uses }] of scans)
    for (const { scopes, names } of uses) {
      const file = graph.get(scopes[0] ?? "");
      if (file && file !== user) connect(user, file);
      for (const name of new Set(names)) {
        const found = scopes.map((scope) => find(scope, name)).find(Boolean) ?? [];
        // A name such as `Error` that several files of a crate define cannot be credited to one.
        const [used, rival] = found.length > 1 ? found.filter(({ part }) => part === "source") : found;
        if (!used || rival || used === user) continue;
        connect(user, used);
        used.users.set(name, (used.users.get(name) ?? new Set()).add(user));
      }
    }
}

/** Which file uses which definition, for every language that can be read. */
export async function buildGraph(context: Context, project: ProjectFiles): Promise<Graph> {
  const scanners = scannersFor(project);
  const scans = new Map<Module, Scan>();
  for (const [path, part] of project.parts) {
    const language = languageOf(path);
    const scanner = language && part !== "noise" && scanners[language];
    const text = scanner && project.read(path);
    if (!scanner || !text || looksGenerated(text)) continue;
    context.progress(scans.size, project.files.length, "Reading imports");
    await context.yieldToEventLoop();
    // A copy, since each captured name would otherwise keep its file's whole text in memory.
    const scan = structuredClone(scanner(path, text));
    const links = { imports: new Set<Module>(), importers: new Set<Module>(), users: new Map() };
    scans.set(
      { path, part, length: text.length, defines: scan.defines, hasMain: scan.hasMain ?? false, ...links },
      scan,
    );
  }
  const graph = new Map([...scans.keys()].map((module) => [module.path, module]));
  link(scans, graph);
  return graph;
}
