import { contains, kindOf, unquote, withoutGenerics } from "../../syntax/node-parts.ts";
import type { SyntaxNode } from "../../syntax/syntax-node.ts";
import type { SourceFile } from "./source-file.ts";

/** A named part of a file. */
export interface CodeSymbol {
  name: string;
  kind: "function" | "type" | "value";
  /** The class, interface, receiver or function that it belongs to. */
  owner?: string;
  /** Where the name stands, which is below any decorators. */
  line: number;
  endLine: number;
}

export interface Definition extends CodeSymbol {
  node: SyntaxNode;
}

const FUNCTION_VALUE = /^(arrow_function|function_expression|generator_function|lambda|func_literal)$/;
const NAME_FIELDS = ["name", "left", "key", "property", "pattern"];

export const holdsFunction = (node: SyntaxNode): boolean =>
  FUNCTION_VALUE.test(kindOf(node.field("value") ?? node.field("right")));

const lastName = (node: SyntaxNode | undefined): string | undefined =>
  node &&
  unquote(withoutGenerics(node.text))
    .split(/\.|(?<=\w)::/)
    .at(-1);

/** A file's functions, types and constants in source order. Local variables are left out. */
export function findDefinitions(file: SourceFile): Definition[] {
  const { root, language } = file;
  const kinds = language.definitions;
  const definitions: Definition[] = [];
  const enclosing: Definition[] = [];
  for (const node of root.findAll(...kinds.function, ...kinds.type, ...kinds.value)) {
    while ((enclosing.at(-1)?.node.end ?? Number.POSITIVE_INFINITY) <= node.start) enclosing.pop();
    const parent = enclosing.at(-1);
    const isFunction = kinds.function.includes(node.kind) || holdsFunction(node);
    const kind = isFunction ? "function" : kinds.type.includes(node.kind) ? "type" : "value";
    if ((kind === "value" && parent && parent.kind !== "type") || language.isDefinition?.(node, file) === false)
      continue;

    const nameNode = NAME_FIELDS.reduce<SyntaxNode | undefined>(
      (found, field) => found ?? node.field(field),
      undefined,
    );
    const name = lastName(nameNode);
    // A pattern that takes a value apart is no name.
    if (
      !nameNode ||
      !name ||
      nameNode.kind.startsWith("subscript") ||
      (/[\s,[{(]/.test(name) && !/^(`|\[\]=?$)/.test(nameNode.text))
    )
      continue;
    const owner = lastName(node.field("owner")) ?? parent?.name;
    const definition: Definition = { name, kind, owner, line: nameNode.line, endLine: node.endLine, node };
    definitions.push(definition);
    enclosing.push(definition);
  }
  return definitions;
}

/** Without the tests that some languages keep beside the code. */
export function productDefinitions(file: SourceFile): Definition[] {
  const tests = file.language.inlineTests?.(file) ?? [];
  return file.remember(findDefinitions).filter(({ node }) => !tests.some((span) => contains(span, node)));
}

/** What may be kept once the file's tree is gone. */
export const symbolOf = ({ node: _, ...symbol }: Definition): CodeSymbol => symbol;

export const qualifiedName = ({ owner, name }: Pick<CodeSymbol, "owner" | "name">): string =>
  owner ? `${owner}.${name}` : name;
