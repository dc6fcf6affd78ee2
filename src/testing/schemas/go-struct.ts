import type { SourceFile } from "../../repository/languages/common/source-file.ts";
import { fieldText, kindOf, partsOf } from "../../repository/syntax/node-parts.ts";
import { LIMITS, limit, type Schema, type Shape } from "./shape.ts";
import { shapeOfType } from "./type-names.ts";

/** Reads the rules of go-playground/validator, which Gin calls `binding`. */
function shapeOf(type: string, tag: string): Shape {
  const mayBeNil = /^(\*|\[\]|map\[|any$|interface\b)/.test(type);
  const shape: Shape = { ...shapeOfType(type.replace(/^\*/, "")), nullable: mayBeNil, optional: true };
  // What follows `dive` is about the items.
  const rules = (/\b(?:validate|binding):"([^"]*)"/.exec(tag)?.[1] ?? "")
    .replace(/,?\bdive\b.*/, "")
    .split(",")
    .filter(Boolean);
  const isNumber = /integer|number/.test(shape.base);
  for (const rule of rules) {
    const [name = "", value = ""] = rule.split("=");
    if (name === "required" || name === "omitempty")
      shape.zero = mayBeNil ? undefined : name === "required" ? "rejected" : "accepted";
    else if (!isNumber && (name === "gt" || name === "lt"))
      limit(shape, name === "gt" ? "min" : "max", String(Number(value) + (name === "gt" ? 1 : -1)));
    else if (LIMITS[name]) limit(shape, LIMITS[name], value);
    else if (name === "len") for (const key of ["min", "max"] as const) limit(shape, key, value);
    else if (name === "oneof")
      Object.assign(shape, { base: "choice", values: value.split(" ").map((word) => (isNumber ? word : `"${word}"`)) });
    else if (/^(email|url|uri|uuid)$/.test(name)) shape.format = name;
    else shape.custom = rule;
  }
  // A field that is left out has its zero value, and every rule but omitempty applies to that.
  const { min = 0, max = 0, above = -1, below = 1, format, values } = shape;
  const zeroFails =
    min > 0 || max < 0 || above >= 0 || below <= 0 || format || values || (type.startsWith("*") && rules.length > 0);
  if (rules.includes("required") || (zeroFails && !rules.includes("omitempty")))
    Object.assign(shape, { nullable: false, optional: false });
  return shape;
}

export const goSchemas = (file: SourceFile): Schema[] =>
  file
    .nodes("type_spec")
    .filter((node) => kindOf(node.field("type")) === "struct_type")
    .map((node) => ({
      name: fieldText(node, "name"),
      line: node.line,
      kind: "go_struct",
      fields: partsOf(partsOf(node.field("type"))[0]).flatMap((field) => {
        const [type, tag] = [fieldText(field, "type"), fieldText(field, "tag")];
        const names = field.fields("name").map((name) => name.text);
        const isData = !/^(func|chan)\b/.test(type) && !tag.includes('json:"-"');
        return names
          .filter((name) => isData && /^\p{Lu}/u.test(name))
          .map((name) => ({ name, type: `${type} ${tag}`, shape: shapeOf(type, tag) }));
      }),
    }));
