import { lookupTable } from "../../base/data/lookup.ts";

/** What a field takes, in terms that fit every schema library. */
export interface Shape {
  base: "string" | "integer" | "number" | "boolean" | "list" | "map" | "choice" | "union" | "any" | "named";
  /** Of a `named` type. */
  name?: string;
  /** Of a `choice`, as source text. */
  values?: string[];
  /** Of a `union`. */
  members?: Shape[];
  nullable?: boolean;
  /** It may be left out. */
  optional?: boolean;
  /** The bounds of a number, or of the length of a string or a list. */
  min?: number;
  max?: number;
  above?: number;
  below?: number;
  step?: number;
  pattern?: string;
  format?: string;
  notBlank?: boolean;
  /** The zero value passes whatever the other limits say, or never does. */
  zero?: "accepted" | "rejected";
  /** Values of another type are converted where they can be. */
  coerces?: boolean;
  /** A check in code that the map cannot read. */
  custom?: string;
}

export interface Field {
  name: string;
  /** As written. */
  type: string;
  shape: Shape;
}

export interface Schema {
  name: string;
  line: number;
  kind: "zod" | "typescript" | "json_schema" | "pydantic" | "bean_validation" | "case_class" | "go_struct" | "serde";
  fields: Field[];
}

/** A number as source text, or undefined for an expression. */
function numberIn(text: string | undefined): number | undefined {
  const digits = text?.trim().replace(/^"|"$|_|(?<=\d)[lLfFdn]$/g, "");
  return digits && Number.isFinite(Number(digits)) ? Number(digits) : undefined;
}

export type Limit = "min" | "max" | "above" | "below" | "step";

/** The names that Zod and Go's validator give to the limits. */
export const LIMITS = lookupTable<Limit>({ min: "min", gte: "min", max: "max", lte: "max", gt: "above", lt: "below" });

/** A field that is declared again, as by a subtype, replaces the earlier one. */
export const latestFields = (fields: readonly Field[]): Field[] => [
  ...new Map(fields.map((field) => [field.name, field])).values(),
];

/** Tightens a limit. One that is not a plain number cannot be applied, and is noted. */
export function limit(shape: Shape, key: Limit, text: string | undefined): void {
  if (text === undefined) return;
  const value = numberIn(text);
  if (value === undefined) shape.custom = `${key} ${text}`;
  else shape[key] = (key === "max" || key === "below" ? Math.min : Math.max)(shape[key] ?? value, value);
}

/** Folds null out of a union, and joins its literals into one choice. */
export function unionOf(all: readonly (Shape | "null" | "absent")[]): Shape {
  const shapes = all.filter((one) => typeof one !== "string");
  const values = shapes.flatMap((shape) => shape.values ?? []);
  const members = shapes
    .filter(({ base }) => base !== "choice")
    .concat(values.length > 0 ? { base: "choice", values } : []);
  return {
    ...(members.length === 1 ? (members[0] as Shape) : { base: "union", members }),
    nullable: all.includes("null") || shapes.some(({ nullable }) => nullable),
    optional: all.includes("absent") || shapes.some(({ optional }) => optional),
  };
}
