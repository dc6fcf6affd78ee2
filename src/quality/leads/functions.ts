import { groupBy } from "../../base/data/groups.ts";
import { type Definition, productDefinitions, qualifiedName } from "../../repository/languages/common/definitions.ts";
import type { SourceFile } from "../../repository/languages/common/source-file.ts";
import { type BrokenPlace, notParsed, parseFiles } from "../../repository/sources/parse-files.ts";
import { inside, partOfKind, textBefore, withoutGenerics } from "../../repository/syntax/node-parts.ts";
import type { Run } from "../run/run.ts";

export interface SourceFunction {
  name: string;
  owner?: string;
  path: string;
  line: number;
  endLine: number;
  code: string;
  /** The last part of each name that it calls. */
  calls: Set<string>;
  /** What it calls through the other functions of its file. */
  reaches: Set<string>;
  /** The interfaces, traits and base classes that its owner implements. */
  contracts: string[];
}

/** The names in a type's heading, after its own. */
function basesOf({ node, name }: Definition): string[] {
  const parameters = partOfKind(node, "parameter_list", "primary_constructor");
  const start = ((parameters ?? node.field("name"))?.end ?? node.start) - node.start;
  const heading = withoutGenerics(name + textBefore(node, node.field("body")).slice(start, start + 600));
  const names = heading.replace(/\w+ *= *[\w.]+|#.*|\/\/.*|\{.*/g, "").match(/\b[A-Z_]\w*(?![\w.\\]|::)/g) ?? [];
  return names.filter(
    (base) =>
      base !== name && !/^(ABC|Generic|Protocol|Exception|Error|Enum|Serializable|Cloneable|\w*Mixin)$/.test(base),
  );
}

function functionsIn(file: SourceFile): SourceFunction[] {
  const { path, language } = file;
  const definitions = productDefinitions(file);
  const classes = definitions.filter(({ kind, node }) => kind === "type" && !/interface|alias/.test(node.kind));
  const bases = new Map(classes.map((type) => [type.name, basesOf(type)]));
  const functions = definitions
    .filter(({ kind }) => kind === "function")
    .map((definition) => {
      const { name, owner, line, endLine, node } = definition;
      const calls = new Set(inside(file.calls, node).flatMap((call) => call.name || []));
      const contracts = language.interfacesOf?.(definition) ?? bases.get(owner ?? "") ?? [];
      return { name, owner, path, line, endLine, code: node.text, calls, contracts };
    });
  const named = groupBy(functions, ({ name }) => [name]);
  return functions.map((one) => {
    const helpers = [...one.calls]
      .flatMap((call) => named.get(call) ?? [])
      .filter(({ owner }) => !owner || owner === one.owner);
    return { ...one, reaches: new Set(helpers.flatMap(({ calls }) => [...calls])) };
  });
}

/** The functions of those files that are in a language we parse, and a warning that names any that parse in part. */
export async function functionsOf({ tree, context }: Run, paths: readonly string[]) {
  const found: SourceFunction[][] = [];
  const broken: BrokenPlace[] = [];
  const options = { read: (path: string) => tree.read(path), onBroken: (place: BrokenPlace) => broken.push(place) };
  for await (const file of parseFiles(context, paths, options)) found.push(functionsIn(file));
  return { functions: found.flat(), problems: notParsed(broken) };
}

export const memberOf = ({ name, owner, path, line, endLine }: SourceFunction): { name: string; cite: string } => ({
  name: qualifiedName({ owner, name }),
  cite: `${path}:${line}-${endLine}`,
});
