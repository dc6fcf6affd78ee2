import type { SourceFile } from "../../repository/languages/common/source-file.ts";
import { fieldText, kindOf, partOfKind, partsOf, unquote } from "../../repository/syntax/node-parts.ts";
import type { SyntaxNode } from "../../repository/syntax/syntax-node.ts";
import { type Field, latestFields, type Schema, type Shape, unionOf } from "./shape.ts";
import { shapeOfType } from "./type-names.ts";

type Declarations = ReadonlyMap<string, SyntaxNode>;

/** Each step into a declaration takes it off the list, so that a recursive type ends. */
const without = (declared: Declarations, name: string): Declarations =>
  new Map([...declared].filter(([other]) => other !== name));

function shapeOf(type: SyntaxNode, declared: Declarations): Shape | "null" | "absent" {
  const [kind, text] = [kindOf(type), type.text];
  if (text === "null") return "null";
  if (text === "undefined") return "absent";
  if (/^(union|parenthesized|readonly)_type$|^type_annotation$/.test(kind))
    return unionOf(partsOf(type).map((part) => shapeOf(part, declared)));
  if (kind === "literal_type") return { base: "choice", values: [text] };
  if (/^(any|unknown)$/.test(text)) return { base: "any", nullable: true };
  const declaration = declared.get(text);
  if (kindOf(declaration) === "enum_declaration")
    return {
      base: "choice",
      values: partsOf(declaration?.field("body")).map(
        (member) => `${text}.${fieldText(member, "name") || member.text}`,
      ),
    };
  const alias = declaration?.field("value");
  if (alias && kindOf(alias) !== "object_type") return shapeOf(alias, without(declared, text));
  const isBuiltIn = /^(predefined|array)_type$/.test(kind) || /^((Readonly)?Array|Record)</.test(text);
  return isBuiltIn && text !== "object"
    ? shapeOfType(text)
    : { base: "named", name: kind === "object_type" ? "object" : text };
}

function fieldsOf(node: SyntaxNode | undefined, declared: Declarations): Field[] {
  if (!node) return [];
  const kind = kindOf(node);
  if (kind === "type_identifier") return fieldsOf(declared.get(node.text), without(declared, node.text));
  if (kind === "type_alias_declaration") return fieldsOf(node.field("value"), declared);
  if (kind === "interface_declaration")
    return [partOfKind(node, "extends_type_clause"), node.field("body")].flatMap((part) => fieldsOf(part, declared));
  if (/^(object_type|interface_body|intersection_type|extends_type_clause)$/.test(kind))
    return partsOf(node).flatMap((part) => fieldsOf(part, declared));
  const [type] = kind === "property_signature" ? partsOf(node.field("type")) : [];
  if (!type || kindOf(type) === "function_type") return [];
  const isOptional = node.children.some((child) => child.text === "?");
  const shape = unionOf([shapeOf(type, declared), ...(isOptional ? (["absent"] as const) : [])]);
  return [{ name: unquote(fieldText(node, "name")), type: type.text, shape }];
}

export function typescriptSchemas(file: SourceFile): Schema[] {
  const nodes = file.nodes("interface_declaration", "type_alias_declaration", "enum_declaration");
  const declared = new Map(nodes.map((node) => [fieldText(node, "name"), node]));
  return [...declared].map(([name, node]) => ({
    name,
    line: node.line,
    kind: "typescript",
    fields: latestFields(fieldsOf(node, without(declared, name))),
  }));
}
