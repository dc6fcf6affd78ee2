import { groupBy } from "../../base/data/groups.ts";
import { type Definition, findDefinitions } from "../../repository/languages/common/definitions.ts";
import {
  findKinds,
  type Language,
  languageOf,
  parseSourceAsync,
  type SyntaxNode,
} from "../../repository/syntax/parse.ts";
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

const SCRIPT_CALLS = ["call_expression", "new_expression"];
const CALLS: Record<Language, readonly string[]> = {
  javascript: SCRIPT_CALLS,
  typescript: SCRIPT_CALLS,
  tsx: SCRIPT_CALLS,
  python: ["call"],
  go: ["call_expression"],
  rust: ["call_expression", "macro_invocation"],
  java: ["method_invocation", "object_creation_expression"],
  scala: ["call_expression"],
};
const CALLEE_FIELDS = ["function", "name", "constructor", "macro", "type"];
const PARSED_AT_ONCE = 8;

const withoutGenerics = (text: string): string => {
  const simpler = text.replace(/<[^<>]*>|\[[^[\]]*\]/g, "");
  return simpler === text ? text : withoutGenerics(simpler);
};

function calleeOf(call: SyntaxNode): string | undefined {
  for (const field of CALLEE_FIELDS) {
    const callee = call.field(field)?.text();
    if (callee) return /([\w$]+)(?:::)?$/.exec(withoutGenerics(callee.slice(-100)))?.[1];
  }
  return undefined;
}

/** The names in a type's heading, after its own. */
function basesOf({ node, name }: Definition): string[] {
  const heading = withoutGenerics(node.text().slice(0, 600)).split(/\{|:\s*(?:#.*)?\n/)[0] ?? "";
  const after = heading.slice(
    heading.search(new RegExp(`\\b(?:class|object|enum|record) +${name.replaceAll("$", "\\$")}`)),
  );
  const names = after.replace(/\w+ *= *[\w.]+/g, "").match(/[A-Z_]\w*(?![\w.])/g) ?? [];
  return names.filter(
    (base) =>
      base !== name && !/^(ABC|Generic|Protocol|Exception|Error|Enum|Serializable|Cloneable|\w*Mixin)$/.test(base),
  );
}

function contractsOf(definition: Definition, language: Language, bases: ReadonlyMap<string, string[]>): string[] {
  const { node, name, owner } = definition;
  if (language === "rust") {
    const trait = node.parent()?.parent()?.field("trait")?.text();
    return trait ? [withoutGenerics(trait)] : [];
  }
  // Go names no interface at a method, so those with one name and signature stand for one.
  if (language === "go") {
    const types = findKinds(node.field("parameters") ?? node, ["type_identifier"]).map((type) => type.text());
    return owner ? [`${name}(${types.join(", ")})`] : [];
  }
  return owner ? (bases.get(owner) ?? []) : [];
}

async function functionsIn(path: string, text: string, language: Language): Promise<SourceFunction[]> {
  const root = await parseSourceAsync(
    language,
    language === "rust" ? text.replace(/^#\[cfg\(test\)\]\s+mod \w+ \{[\s\S]*/m, "") : text,
  );
  const definitions = findDefinitions(root, language);
  const bases = new Map(definitions.filter(({ kind }) => kind === "type").map((type) => [type.name, basesOf(type)]));
  const calls = findKinds(root, CALLS[language]).map((call) => ({
    line: call.range().start.line + 1,
    name: calleeOf(call),
  }));
  const functions = definitions
    .filter(({ kind }) => kind === "function")
    .map((definition) => {
      const { name, owner, line, endLine, node } = definition;
      const own = calls.flatMap((call) => (call.name && call.line >= line && call.line <= endLine ? [call.name] : []));
      const contracts = contractsOf(definition, language, bases);
      return { name, owner, path, line, endLine, code: node.text(), calls: new Set(own), contracts };
    });
  const named = groupBy(functions, ({ name }) => [name]);
  return functions.map((one) => {
    const helpers = [...one.calls]
      .flatMap((call) => named.get(call) ?? [])
      .filter(({ owner }) => !owner || owner === one.owner);
    return { ...one, reaches: new Set(helpers.flatMap(({ calls }) => [...calls])) };
  });
}

/** The functions of those files that are in a language we parse. */
export async function functionsOf({ tree, context }: Run, paths: readonly string[]): Promise<SourceFunction[]> {
  const found: SourceFunction[][] = [];
  for (let at = 0; at < paths.length; at += PARSED_AT_ONCE) {
    context.progress(at, paths.length, "parsing");
    await context.yieldToEventLoop();
    const batch = paths.slice(at, at + PARSED_AT_ONCE).flatMap((path) => {
      const language = languageOf(path);
      return language ? [functionsIn(path, tree.read(path) ?? "", language)] : [];
    });
    found.push(...(await Promise.all(batch)));
  }
  return found.flat();
}

export const memberOf = ({ name, owner, path, line, endLine }: SourceFunction): { name: string; cite: string } => ({
  name: owner ? `${owner}.${name}` : name,
  cite: `${path}:${line}-${endLine}`,
});
