import { posix } from "node:path";
import { isObject, type JsonObject, stringifyJson } from "../../base/data/json.ts";
import { lookupTable } from "../../base/data/lookup.ts";
import { parseYaml } from "../../base/data/yaml.ts";
import { type Schema, type Shape, unionOf } from "./shape.ts";

const BASES = lookupTable<Shape["base"]>({
  string: "string",
  integer: "integer",
  number: "number",
  boolean: "boolean",
  array: "list",
  object: "map",
});
const MAX_DEPTH = 8;

const objectAt = (value: unknown, keys: readonly string[]): JsonObject => {
  const found = keys.reduce((parent, key) => (isObject(parent) ? parent[key] : undefined), value);
  return isObject(found) ? found : {};
};
const listOf = (value: unknown): unknown[] => (value === undefined ? [] : [value].flat());
const numberOf = (...values: unknown[]): number | undefined => values.find((value) => typeof value === "number");

/** A schema with its local `$ref` and its `allOf` folded in. */
function flatten(given: unknown, root: unknown, depth = 0): JsonObject {
  if (!isObject(given) || depth > MAX_DEPTH) return {};
  const target =
    typeof given.$ref === "string" && given.$ref.startsWith("#")
      ? [objectAt(root, given.$ref.split("/").slice(1))]
      : [];
  const parts = [...[...target, ...listOf(given.allOf)].map((part) => flatten(part, root, depth + 1)), given];
  const properties = Object.assign({}, ...parts.map((part) => objectAt(part, ["properties"])));
  return Object.assign({}, ...parts, { properties, required: parts.flatMap(({ required }) => listOf(required)) });
}

function shapeOf(given: unknown, root: unknown, depth = 0): Shape {
  const node = flatten(given, root);
  const values = "const" in node ? [node.const] : node.enum;
  if (Array.isArray(values))
    return unionOf(
      values.map((value) => (value === null ? "null" : { base: "choice", values: [stringifyJson(value)] })),
    );
  const alternatives = node.anyOf ?? node.oneOf;
  if (Array.isArray(alternatives) && !node.type && depth < 3)
    return unionOf(alternatives.map((one) => shapeOf(one, root, depth + 1)));
  const hasFields = Object.keys(objectAt(node, ["properties"])).length > 0;
  const named: Shape = { base: "named", name: typeof node.$ref === "string" ? posix.basename(node.$ref) : "object" };
  if (!node.type) return node.$ref || hasFields ? named : { base: "any", nullable: true };
  const ofType = (type: unknown): Shape | "null" => {
    if (type === "null") return "null";
    if (type === "object" && hasFields) return named;
    const limits = {
      string: { min: numberOf(node.minLength), max: numberOf(node.maxLength) },
      array: { min: numberOf(node.minItems), max: numberOf(node.maxItems) },
      object: { min: numberOf(node.minProperties), max: numberOf(node.maxProperties) },
    }[String(type)] ?? {
      min: numberOf(node.minimum),
      max: numberOf(node.maximum),
      // Draft 4 made these flags on minimum and maximum.
      above: numberOf(node.exclusiveMinimum === true ? node.minimum : node.exclusiveMinimum),
      below: numberOf(node.exclusiveMaximum === true ? node.maximum : node.exclusiveMaximum),
      step: numberOf(node.multipleOf),
    };
    const [pattern, format] = [node.pattern, node.format].map((text) => (typeof text === "string" ? text : undefined));
    return {
      base: BASES[String(type)] ?? "any",
      ...limits,
      pattern,
      format,
      custom: ["not", "if", "contains"].find((key) => key in node),
    };
  };
  return unionOf([...listOf(node.type), ...(node.nullable === true ? ["null"] : [])].map(ofType));
}

export const looksLikeJsonSchema = (path: string, text: string): boolean =>
  /json-schema\.org\/|^\W*openapi\W+3/m.test(text.slice(0, 2000)) ||
  (/schema/i.test(path) && /\bproperties"?:/.test(text));

/** The objects that a JSON Schema or OpenAPI file describes. */
export function jsonSchemas(path: string, text: string): Schema[] {
  const { value: root, lineOf } = parseYaml(text, path);
  const schemas: Schema[] = [];
  function add(name: string, keys: string[]): void {
    const node = flatten(objectAt(root, keys), root);
    const fields = Object.entries(objectAt(node, ["properties"])).map(([field, property]) => {
      const { type, $ref } = flatten(property, root);
      const shape = { ...shapeOf(property, root), optional: !listOf(node.required).includes(field) };
      return { name: field, type: String($ref ?? (listOf(type).join(" | ") || shape.base)), shape };
    });
    schemas.push({ name, line: lineOf(keys), kind: "json_schema", fields });
    for (const field of Object.keys(objectAt(root, [...keys, "properties"])))
      for (const inner of [[], ["items"]])
        if (objectAt(root, [...keys, "properties", field, ...inner]).properties)
          add(`${name}.${field}${inner.length > 0 ? "[]" : ""}`, [...keys, "properties", field, ...inner]);
  }
  const { title } = objectAt(root, []);
  add(typeof title === "string" ? title : posix.basename(path).replace(/\..*/, ""), []);
  for (const keys of [["$defs"], ["definitions"], ["components", "schemas"]])
    for (const name of Object.keys(objectAt(root, keys))) add(name, [...keys, name]);
  return schemas;
}
