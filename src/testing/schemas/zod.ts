import { lookupTable } from "../../base/data/lookup.ts";
import type { SourceFile } from "../../repository/languages/common/source-file.ts";
import { argumentsOf, fieldText, kindOf, partsOf, unquote } from "../../repository/syntax/node-parts.ts";
import type { SyntaxNode } from "../../repository/syntax/syntax-node.ts";
import { type Field, LIMITS, latestFields, limit, type Schema, type Shape, unionOf } from "./shape.ts";

/** A shape, with its fields if it is an object. */
type ZodShape = Shape & { fields?: Field[] };
type Resolve = (node: SyntaxNode | undefined) => ZodShape;

const FORMATS =
  /^(email|url|uuid(v\d)?|guid|datetime|date|time|duration|cuid2?|ulid|nanoid|ip|ipv[46]|base64|jwt|emoji|e164)$/;
const FIXED = lookupTable<Partial<Shape>>({
  optional: { optional: true },
  default: { optional: true },
  prefault: { optional: true },
  nullable: { nullable: true },
  nullish: { optional: true, nullable: true },
  catch: { base: "any", optional: true, nullable: true },
  int: { base: "integer" },
  positive: { above: 0 },
  negative: { below: 0 },
  nonnegative: { min: 0 },
  nonpositive: { max: 0 },
  nonempty: { min: 1 },
});
const BASES = lookupTable<Shape["base"]>({
  string: "string",
  number: "number",
  int: "integer",
  bigint: "integer",
  boolean: "boolean",
  array: "list",
  record: "map",
  any: "any",
  unknown: "any",
});

const fieldsIn = (object: SyntaxNode | undefined, resolve: Resolve): Field[] =>
  partsOf(kindOf(object) === "object" ? object : undefined).flatMap((member) => {
    if (kindOf(member) === "spread_element") return resolve(partsOf(member)[0]).fields ?? [];
    const value = member.field("value") ?? member;
    const name = unquote(fieldText(member, "key") || fieldText(member, "name") || member.text);
    return { name, type: value.text, shape: resolve(value) };
  });

/** What `z.<name>(…)` makes. */
function construct(name: string, callee: string, [first, second]: SyntaxNode[], resolve: Resolve): ZodShape {
  const items = (list: SyntaxNode | undefined): SyntaxNode[] =>
    partsOf(kindOf(list) === "as_expression" ? partsOf(list)[0] : list);
  if (/^(strict|loose)?object$/i.test(name)) return { base: "named", name: "object", fields: fieldsIn(first, resolve) };
  if (name === "enum" && items(first).length > 0 && kindOf(first) !== "member_expression")
    return { base: "choice", values: items(first).map((node) => node.field("value")?.text ?? node.text) };
  if (name === "literal") return { base: "choice", values: [first?.text ?? ""] };
  if (/union$/i.test(name)) return unionOf(items(second && name !== "union" ? second : first).map(resolve));
  if (name === "null") return unionOf(["null"]);
  if (name === "undefined") return unionOf(["absent"]);
  if (/^(optional|nullable|nullish)$/.test(name)) return { ...resolve(first), ...FIXED[name] };
  if (FORMATS.test(name) && (name !== "date" || callee.includes(".iso"))) return { base: "string", format: name };
  const base = BASES[name];
  // Coercion turns null into 0, "null" or false.
  const coerces = callee.includes(".coerce.");
  return base
    ? { base, coerces, nullable: coerces || base === "any", optional: base === "any" }
    : { base: "named", name: name === "enum" ? first?.text : name };
}

/** What `schema.<name>(…)` makes. */
function refine(shape: ZodShape, name: string, [first]: SyntaxNode[], resolve: Resolve): ZodShape {
  const next = { ...shape };
  const { fields = [] } = shape;
  const named = new Set(fieldsIn(first, () => shape).map((field) => field.name));
  if (FIXED[name]) return { ...next, ...FIXED[name] };
  const key = name === "multipleOf" ? "step" : LIMITS[name];
  if (key) limit(next, key, first?.text);
  else if (name === "length") for (const key of ["min", "max"] as const) limit(next, key, first?.text);
  else if (name === "regex" && kindOf(first) === "regex") next.pattern = fieldText(first, "pattern");
  else if (FORMATS.test(name)) next.format = name;
  else if (name === "array") return { base: "list" };
  else if (name === "or") return unionOf([shape, resolve(first)]);
  else if (/^(extend|safeExtend|merge)$/.test(name))
    next.fields = [...fields, ...(resolve(first).fields ?? fieldsIn(first, resolve))];
  else if (name === "pick" || name === "omit")
    next.fields = fields.filter((field) => named.has(field.name) === (name === "pick"));
  else if (name === "partial" || name === "required")
    next.fields = fields.map((field) =>
      first && !named.has(field.name) ? field : { ...field, shape: { ...field.shape, optional: name === "partial" } },
    );
  else if (/^(refine|superRefine|check|pipe|regex|startsWith|endsWith|includes|trim)$/.test(name))
    next.custom = `.${name}(${first?.text ?? ""})`;
  return next;
}

export function zodSchemas(file: SourceFile): Schema[] {
  if (!/\bz\s*\.|["']zod/.test(file.text)) return [];
  const namespace = /import (?:\* as |\{ z as )?(\w+)(?: \})? from ["']zod/.exec(file.text)?.[1] ?? "z";
  const known = new Map<string, ZodShape>();
  const resolve: Resolve = (node) => {
    if (kindOf(node) !== "call_expression" || !node) {
      const name = node?.text.replace(/\.shape$/, "") ?? "";
      return known.get(name) ?? { base: "named", name, custom: kindOf(node) === "object" ? undefined : name };
    }
    const callee = node.field("function");
    const [name, receiver] = [fieldText(callee, "property"), callee?.field("object")];
    if (!receiver) return { base: "named", name: node.text, custom: node.text };
    const isConstructor = receiver.text.replace(/\s|\.(coerce|iso)$/g, "") === namespace;
    return isConstructor
      ? construct(name, callee?.text ?? "", argumentsOf(node), resolve)
      : refine(resolve(receiver), name, argumentsOf(node), resolve);
  };
  const schemas: Schema[] = [];
  const add = (name: string, line: number, { fields }: ZodShape): void => {
    if (!fields) return;
    const latest = latestFields(fields);
    schemas.push({ name, line, kind: "zod", fields: latest });
    for (const field of latest) if (field.type.startsWith(namespace)) add(`${name}.${field.name}`, line, field.shape);
  };
  for (const declarator of file.nodes("variable_declarator")) {
    const value = declarator.field("value");
    const root = /^\w+/.exec(value?.text ?? "")?.[0] ?? "";
    if (
      kindOf(value) !== "call_expression" ||
      (root !== namespace && !known.has(root)) ||
      /\.(safeP|p)arse\w*$/.test(fieldText(value, "function"))
    )
      continue;
    const [name, shape] = [fieldText(declarator, "name"), resolve(value)];
    known.set(name, shape);
    add(name, declarator.line, shape);
  }
  return schemas;
}
