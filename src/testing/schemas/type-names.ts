import { lookupTable } from "../../base/data/lookup.ts";
import type { Shape } from "./shape.ts";

const BASES: readonly [Shape["base"], RegExp][] = [
  ["string", /^(str|[sS]tring|StrictStr|constr|CharSequence|EmailStr|(Any)?(Http)?Url|UUID\d?)$/],
  [
    "integer",
    /^([iu](8|16|32|64|128|size)|u?int(8|16|32|64)?|Int|Integer|[lL]ong|[sS]hort|[bB]yte|BigInt(eger)?|bigint|conint|\w+Int)$/,
  ],
  ["number", /^(f(32|64)|float(32|64)?|Float|[dD]ouble|number|(Big)?Decimal|con(float|decimal)|\w+Float)$/],
  ["boolean", /^([bB]ool(ean)?|StrictBool)$/],
  [
    "list",
    /^(list|set|frozenset|conlist|Sequence|Collection|Iterable|Seq|Vec(tor|Deque)?|(Readonly)?Array|(Array|Linked)?List|(Hash|BTree)?Set)$/,
  ],
  ["map", /^(dict|Dict|Mapping|Record|map|(Hash|BTree|Tree)?Map)$/],
  ["any", /^(any|Any|unknown|object|Object|interface|Value|Json|JsonValue|JsonNode)$/],
];
const LIMITS = lookupTable<Partial<Shape>>({
  EmailStr: { format: "email" },
  HttpUrl: { format: "url" },
  AnyHttpUrl: { format: "url" },
  AnyUrl: { format: "url" },
  UUID: { format: "uuid" },
  UUID4: { format: "uuid" },
  PositiveInt: { above: 0 },
  PositiveFloat: { above: 0 },
  NegativeInt: { below: 0 },
  NonNegativeInt: { min: 0 },
  NonNegativeFloat: { min: 0 },
});

/** The shape of a type by its name alone. No two of these languages use one name for different things. */
export function shapeOfType(type: string): Shape {
  if (/^\[\d*\]|\[\]$|^&?\[/.test(type)) return { base: "list" };
  const name = /^[&*]?(?:'\w+ )?(?:\w+(?:\.|::))*(\w+)/.exec(type)?.[1] ?? type;
  const [base] = BASES.find(([, pattern]) => pattern.test(name)) ?? [];
  if (!base) return { base: "named", name: type };
  const [, sign, width] = /^([ui])(?:nt|int)?(\d*|size)$/.exec(name) ?? [];
  const bits = Number(width) <= 32 ? Number(width) : 0;
  if (sign === "u") return { base, min: 0, max: bits ? 2 ** bits - 1 : undefined };
  return bits ? { base, min: -(2 ** (bits - 1)), max: 2 ** (bits - 1) - 1 } : { base, ...LIMITS[name] };
}
