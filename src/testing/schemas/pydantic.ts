import { lookupTable } from "../../base/data/lookup.ts";
import type { SourceFile } from "../../repository/languages/common/source-file.ts";
import { decoratorsOf } from "../../repository/languages/python.ts";
import { argumentsOf, fieldText, kindOf, partsOf, unquote, wordsIn } from "../../repository/syntax/node-parts.ts";
import type { SyntaxNode } from "../../repository/syntax/syntax-node.ts";
import { type Field, type Limit, latestFields, limit, type Schema, type Shape, unionOf } from "./shape.ts";
import { shapeOfType } from "./type-names.ts";

const LIMITS = lookupTable<Limit>({
  ge: "min",
  le: "max",
  gt: "above",
  lt: "below",
  multiple_of: "step",
  min_length: "min",
  max_length: "max",
  min_items: "min",
  max_items: "max",
});

const assignmentsIn = (owner: SyntaxNode): SyntaxNode[] =>
  partsOf(owner.field("body")).flatMap((statement) =>
    partsOf(statement).filter((node) => kindOf(node) === "assignment"),
  );

/** Applies the keywords of `Field(…)`, `conint(…)` and their like. */
function constrain(shape: Shape, call: SyntaxNode): Shape {
  if (kindOf(call) !== "call") return shape;
  if (/Validator$/.test(fieldText(call, "function"))) shape.custom = call.text;
  for (const keyword of argumentsOf(call).filter((node) => kindOf(node) === "keyword_argument")) {
    const [name, value] = [fieldText(keyword, "name"), fieldText(keyword, "value")];
    if (LIMITS[name]) limit(shape, LIMITS[name], value);
    if (name === "pattern" || name === "regex") shape.pattern = unquote(value);
    if (name === "strict") shape.coerces = false;
    if (name === "default_factory" || (name === "default" && value !== "...")) shape.optional = true;
  }
  return shape;
}

function shapeOf(type: SyntaxNode, file: SourceFile): Shape | "null" {
  const kind = kindOf(type);
  const parts = partsOf(type);
  const inner = (node: SyntaxNode | undefined): Shape | "null" => (node ? shapeOf(node, file) : { base: "any" });
  if (kind === "none") return "null";
  if (kind === "type") return inner(parts[0]);
  if (kind === "binary_operator" || kind === "union_type") return unionOf(parts.map(inner));
  const name = /(\w+)(?:[[(]|$)/.exec(unquote(type.text))?.[1] ?? "";
  const operands = kind === "generic_type" ? partsOf(parts[1]) : kind === "subscript" ? parts.slice(1) : [];
  if (name === "Optional") return unionOf([inner(operands[0]), "null"]);
  if (name === "Union") return unionOf(operands.map(inner));
  if (name === "Literal")
    return unionOf(operands.map((node) => (node.text === "None" ? "null" : { base: "choice", values: [node.text] })));
  if (name === "Annotated")
    return operands
      .slice(1)
      .map((node) => partsOf(node).find(() => kindOf(node) === "type") ?? node)
      .reduce(constrain, unionOf([inner(operands[0])]));
  const enumeration = file
    .nodes("class_definition")
    .find((node) => fieldText(node, "name") === name && /Enum\b/.test(fieldText(node, "superclasses")));
  if (enumeration)
    return { base: "choice", values: assignmentsIn(enumeration).map((node) => `${name}.${fieldText(node, "left")}`) };
  const shape = shapeOfType(unquote(type.text));
  const coerces = /integer|number/.test(shape.base) && !name.startsWith("Strict");
  return constrain({ ...shape, coerces, nullable: shape.base === "any" }, type);
}

function fieldsOf(model: SyntaxNode, file: SourceFile): Field[] {
  const validators = partsOf(model.field("body"))
    .flatMap((node) => node.field("definition") ?? [])
    .map((method) => ({ name: fieldText(method, "name"), decorators: decoratorsOf(method).join() }))
    .filter(({ decorators }) => /validator\(/.test(decorators));
  const isStrict = /\bConfigDict\([^)]*strict=True/.test(model.text);
  return assignmentsIn(model).flatMap((assignment) => {
    const [name, type, given] = [fieldText(assignment, "left"), assignment.field("type"), assignment.field("right")];
    if (!type || /^(_|model_config$)/.test(name) || /^(\w+\.)?ClassVar\b/.test(type.text)) return [];
    const shape = unionOf([shapeOf(type, file)]);
    if (given && /(^|\.)Field$/.test(fieldText(given, "function"))) {
      const [first] = argumentsOf(given);
      shape.optional ||= Boolean(first) && !/keyword_argument|ellipsis/.test(kindOf(first));
      constrain(shape, given);
    } else shape.optional ||= Boolean(given) && kindOf(given) !== "ellipsis";
    shape.coerces &&= !isStrict;
    shape.custom ??= validators.find(
      ({ decorators }) => /model_validator|root_validator/.test(decorators) || wordsIn(decorators).includes(name),
    )?.name;
    return { name, type: type.text, shape };
  });
}

export function pydanticSchemas(file: SourceFile): Schema[] {
  const models = new Map<string, Schema>();
  const usesPydantic = /\b(pydantic|sqlmodel)/.test(file.text);
  for (const node of file.nodes("class_definition")) {
    const bases = wordsIn(fieldText(node, "superclasses"));
    const isModel = bases.some(
      (base) =>
        /^(BaseModel|BaseSettings|SQLModel)$/.test(base) ||
        models.has(base) ||
        (usesPydantic && /(Model|Schema|Base)$/.test(base)),
    );
    if (
      !isModel &&
      !(/pydantic\.dataclasses/.test(file.text) && decoratorsOf(node).some((text) => text.includes("dataclass")))
    )
      continue;
    const fields = [...bases.flatMap((base) => models.get(base)?.fields ?? []), ...fieldsOf(node, file)];
    const name = fieldText(node, "name");
    models.set(name, { name, line: node.line, kind: "pydantic", fields: latestFields(fields) });
  }
  return [...models.values()];
}
