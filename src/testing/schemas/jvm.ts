import type { SourceFile } from "../../repository/languages/common/source-file.ts";
import { annotationsOf } from "../../repository/languages/java.ts";
import { fieldText, kindOf, partOfKind, partsOf, wordsIn } from "../../repository/syntax/node-parts.ts";
import type { SyntaxNode } from "../../repository/syntax/syntax-node.ts";
import { type Field, limit, type Schema, type Shape } from "./shape.ts";
import { shapeOfType } from "./type-names.ts";

const FIXED: Record<string, Partial<Shape>> = {
  NotNull: { nullable: false, optional: false },
  NotEmpty: { nullable: false, optional: false, min: 1 },
  NotBlank: { nullable: false, optional: false, notBlank: true },
  Positive: { above: 0 },
  PositiveOrZero: { min: 0 },
  Negative: { below: 0 },
  NegativeOrZero: { max: 0 },
  Email: { format: "email" },
  URL: { format: "url" },
  AssertTrue: { zero: "rejected" },
};
const CONSTRAINT =
  /^@(?:\w+\.)*(Not(Null|Empty|Blank)|(Positive|Negative)(OrZero)?|Email|URL|Assert(True|False)|(Decimal)?(Min|Max)|Size|Length|Range|Pattern|Digits|(Past|Future)(OrPresent)?|Valid)\b/;

/** Applies Bean Validation's annotations, which Scala uses too. */
function constrain(shape: Shape, annotations: readonly string[]): Shape {
  for (const annotation of annotations) {
    const name = CONSTRAINT.exec(annotation)?.[1] ?? "";
    const member = (key: string): string | undefined =>
      new RegExp(`[(,]\\s*${key}\\s*=\\s*("(?:\\\\.|[^"])*"|[^,)]+)`).exec(annotation)?.[1];
    const value = member("value") ?? /\(([^=,]+)\)$/.exec(annotation)?.[1];
    const isOpen = member("inclusive") === "false";
    if (name in FIXED)
      Object.assign(shape, FIXED[name], { min: Math.max(shape.min ?? -Infinity, FIXED[name]?.min ?? -Infinity) });
    else if (name.endsWith("Min")) limit(shape, isOpen ? "above" : "min", value);
    else if (name.endsWith("Max")) limit(shape, isOpen ? "below" : "max", value);
    else if (/^(Size|Length|Range)$/.test(name))
      for (const key of ["min", "max"] as const) limit(shape, key, member(key));
    else if (name === "Pattern" && member("regexp")?.startsWith('"'))
      shape.pattern = member("regexp")?.slice(1, -1).replaceAll("\\\\", "\\");
    else if (name && name !== "Valid") shape.custom = annotation;
  }
  return { ...shape, min: Number.isFinite(shape.min) ? shape.min : undefined };
}

function javaShape(type: string, file: SourceFile): Shape {
  const enumeration = file.nodes("enum_declaration").find((node) => fieldText(node, "name") === type);
  const constants = partsOf(enumeration?.field("body")).filter((node) => kindOf(node) === "enum_constant");
  const shape: Shape = enumeration
    ? { base: "choice", values: constants.map((node) => `${type}.${fieldText(node, "name")}`) }
    : shapeOfType(type);
  // Only the annotations that say so refuse null.
  const isReference = !/^[a-z]+$/.test(type);
  return { ...shape, nullable: isReference, optional: isReference };
}

export function beanSchemas(file: SourceFile): Schema[] {
  return file.nodes("class_declaration", "record_declaration").flatMap((owner) => {
    const members = [...partsOf(owner.field("parameters")), ...partsOf(owner.field("body"))];
    const getters = members.filter((node) => kindOf(node) === "method_declaration");
    let isValidated = false;
    const fields = members
      .filter(
        (node) =>
          /^(field_declaration|formal_parameter)$/.test(kindOf(node)) &&
          !/\bstatic\b/.test(partOfKind(node, "modifiers")?.text ?? ""),
      )
      .map((node): Field => {
        const name = fieldText(node.field("declarator") ?? node, "name");
        const getter = getters.find((method) => fieldText(method, "name").toLowerCase() === `get${name.toLowerCase()}`);
        const annotations = [node, getter]
          .flatMap((part) => (part ? annotationsOf(part) : []))
          .filter((text) => CONSTRAINT.test(text));
        isValidated ||= annotations.length > 0;
        const type = fieldText(node, "type");
        return { name, type: [...annotations, type].join(" "), shape: constrain(javaShape(type, file), annotations) };
      });
    return isValidated
      ? { name: fieldText(owner, "name"), line: (owner.field("name") ?? owner).line, kind: "bean_validation", fields }
      : [];
  });
}

function scalaField(parameter: SyntaxNode, requirements: readonly string[]): Field {
  const [name, type] = [fieldText(parameter, "name"), fieldText(parameter, "type")];
  const wrapped = /^Option\[(.*)\]$/s.exec(type)?.[1];
  const annotations = partsOf(parameter)
    .filter((node) => kindOf(node) === "annotation")
    .map((node) => node.text);
  const shape = constrain(shapeOfType(wrapped ?? type), annotations);
  shape.custom ??= requirements.find((text) => wordsIn(text).includes(name));
  return {
    name,
    type,
    shape: { ...shape, nullable: Boolean(wrapped), optional: Boolean(wrapped || parameter.field("default_value")) },
  };
}

export const caseClassSchemas = (file: SourceFile): Schema[] =>
  file
    .nodes("class_definition")
    .filter((node) => node.children.some((child) => kindOf(child) === "case"))
    .map((node) => {
      const requirements = partsOf(node.field("body"))
        .map((part) => part.text)
        .filter((text) => text.startsWith("require("));
      const fields = partsOf(node.field("class_parameters")).map((parameter) => scalaField(parameter, requirements));
      return { name: fieldText(node, "name"), line: (node.field("name") ?? node).line, kind: "case_class", fields };
    });
