import type { SourceFile } from "../../repository/languages/common/source-file.ts";
import { attributesOf } from "../../repository/languages/rust.ts";
import { fieldText, kindOf, partsOf } from "../../repository/syntax/node-parts.ts";
import type { SyntaxNode } from "../../repository/syntax/syntax-node.ts";
import { type Field, limit, type Schema, type Shape } from "./shape.ts";
import { shapeOfType } from "./type-names.ts";

/** What an item's attributes of one name hold, without the text of their strings. */
const optionsOf = (item: SyntaxNode, name: string): string =>
  attributesOf(item)
    .filter((text) => new RegExp(`\\b${name}\\(`).test(text))
    .join()
    .replace(/"(?![\d.-]+")[^"]*"/g, '""');

function shapeOf(type: string, file: SourceFile): Shape {
  const enumeration = file.nodes("enum_item").find((node) => fieldText(node, "name") === type);
  const variants = partsOf(enumeration?.field("body")).filter((node) => kindOf(node) === "enum_variant");
  if (variants.length === 0 || variants.some((variant) => variant.field("body"))) return shapeOfType(type);
  return { base: "choice", values: variants.map((variant) => `${type}::${fieldText(variant, "name")}`) };
}

function fieldOf(node: SyntaxNode, allDefault: boolean, file: SourceFile): Field[] {
  const [serde, validate] = [optionsOf(node, "serde"), optionsOf(node, "validate")];
  if (kindOf(node) !== "field_declaration" || /\bskip(_deserializing)?\b/.test(serde)) return [];
  const type = fieldText(node, "type");
  const wrapped = /^Option<(.*)>$/s.exec(type)?.[1];
  const shape = shapeOf(wrapped ?? type, file);
  for (const key of ["min", "max"] as const)
    limit(shape, key, new RegExp(`\\b${key}\\s*=\\s*([^,)]+)`).exec(validate)?.[1]);
  shape.format ??= /\b(email|url)\b/.exec(validate)?.[1];
  const decoder = /\b(deserialize_with|with)\b/.exec(serde)?.[1];
  shape.custom ??= decoder ?? /\b(custom|regex)\b/.exec(validate)?.[1];
  // A decoder of the field's own takes away the None that a missing Option gets.
  const optional = allDefault || /\bdefault\b/.test(serde) || Boolean(wrapped && !decoder);
  return [{ name: fieldText(node, "name"), type, shape: { ...shape, nullable: Boolean(wrapped), optional } }];
}

export const serdeSchemas = (file: SourceFile): Schema[] =>
  (file.text.includes("Deserialize") ? file.nodes("struct_item") : [])
    .filter((node) => /\bDeserialize\b/.test(optionsOf(node, "derive")))
    .map((node) => ({
      name: fieldText(node, "name"),
      line: node.line,
      kind: "serde",
      fields: partsOf(node.field("body")).flatMap((field) =>
        fieldOf(field, /\bdefault\b/.test(optionsOf(node, "serde")), file),
      ),
    }));
