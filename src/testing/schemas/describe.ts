import { lookupTable } from "../../base/data/lookup.ts";
import { compilePattern } from "../../base/patterns/compile.ts";
import { withDeadline } from "../../base/patterns/deadline.ts";
import { clip, oneLine } from "../../base/text/wording.ts";
import type { Field, Schema, Shape } from "./shape.ts";

interface Spelling {
  null: string;
  list: string;
  map: string;
  booleans: string[];
}

interface Reading {
  accepts: string[];
  rejects: string[];
  /** Values that pass the schema, and so reach the code behind it. */
  mutations: string[];
}

const JSON_SPELLING: Spelling = { null: "null", list: "[]", map: "{}", booleans: ["false", "true"] };
const SPELLINGS: Partial<Record<Schema["kind"], Partial<Spelling>>> = {
  pydantic: { null: "None", booleans: ["False", "True"] },
  bean_validation: { list: "List.of()", map: "Map.of()" },
  case_class: { null: "None", list: "Seq.empty", map: "Map.empty" },
  go_struct: { null: "nil", list: "an empty slice", map: "an empty map" },
  serde: { null: "None", list: "Vec::new()", map: "Default::default()" },
};
const SAMPLES = lookupTable<string>({
  email: "a@example.com",
  url: "https://example.com",
  uri: "https://example.com",
  uuid: "00000000-0000-4000-8000-000000000000",
  date: "2024-02-29",
  datetime: "2024-02-29T23:59:59Z",
  "date-time": "2024-02-29T23:59:59Z",
});
const SPELLED_OUT_LENGTH = 12;

function rangeOf({ min, max, above, below }: Shape): string {
  const limits = { "≥": min, ">": above, "≤": max, "<": below };
  return Object.entries(limits)
    .flatMap(([sign, value]) => (value === undefined ? [] : `${sign} ${value}`))
    .join(" and ");
}

function readNumber(shape: Shape): Reading {
  const { base, min = -Infinity, max = Infinity, above = -Infinity, below = Infinity, step, zero, coerces } = shape;
  const fits = (value: number): boolean =>
    value === 0 && zero
      ? zero === "accepted"
      : value >= min && value <= max && value > above && value < below && (!step || value % step === 0);
  const fraction = base === "number" ? [0.5] : [];
  const edges = [min, max, above + 1, below - 1, 0, -1, ...fraction, step ?? 1].filter(Number.isFinite);
  const beyond = [min - 1, max + 1, above, below, ...(zero ? [0] : [])].filter(Number.isFinite);
  return {
    accepts: [
      oneLine(`${base} ${rangeOf(shape)}${step ? ` in steps of ${step}` : ""}`),
      ...(coerces ? ['a numeric string such as "1"'] : []),
    ],
    rejects: [
      ...beyond.filter((value) => !fits(value)).map(String),
      ...(base === "integer" ? ["1.5"] : []),
      coerces ? '"abc"' : "a string",
    ],
    mutations: edges.filter((value) => fits(value) && (base === "number" || Number.isInteger(value))).map(String),
  };
}

/** The texts that a pattern matches whole, or none if it is not one that JavaScript reads. */
function matching(pattern: string, texts: string[]): string[] {
  try {
    const compiled = compilePattern(`^(?:${pattern})$`);
    return withDeadline("A schema's pattern", () => texts.filter((text) => compiled.test(text)), 100);
  } catch {
    return [];
  }
}

function readString(shape: Shape): Reading {
  const { max, pattern, format, notBlank, zero } = shape;
  const min = Math.max(shape.min ?? 0, notBlank || zero === "rejected" ? 1 : 0);
  const show = (text: string): string =>
    text.length > SPELLED_OUT_LENGTH && !format ? `"${text[0]}" × ${text.length}` : JSON.stringify(text);
  const counted = pattern?.match(/(?<=\{)\d+/g)?.map(Number) ?? [];
  const lengths = [min, max ?? 0, 1, ...counted].filter((length) => length <= 100_000);
  const letters = pattern ? ["a", "A", "0"] : ["a"];
  const plain = [
    ...letters.flatMap((letter) => lengths.map((length) => letter.repeat(length))),
    ...(notBlank ? [] : [" "]),
    "é",
  ];
  const sized = (format ? (SAMPLES[format] ? [SAMPLES[format]] : []) : plain).filter(
    ({ length }) => length >= min && length <= (max ?? length),
  );
  const valid = [...(zero === "accepted" ? [""] : []), ...(pattern ? matching(pattern, sized) : sized)];
  const range = rangeOf({ ...shape, min: min || undefined });
  const conditions = [
    range && `of length ${range}`,
    format && `in ${format} format`,
    pattern && `matching ${pattern}`,
    notBlank && "not blank",
  ].filter(Boolean);
  const rejects = [
    min > 0 && zero !== "accepted" && '""',
    min > 1 && `${min - 1} characters`,
    max !== undefined && `${max + 1} characters`,
    notBlank && '" "',
    (format || pattern) && "text of another form",
    !shape.coerces && "a number",
  ];
  return {
    accepts: [oneLine(`string ${conditions.join(", ")}`)],
    rejects: rejects.filter((text) => typeof text === "string" && text !== "") as string[],
    mutations: valid.map(show),
  };
}

function readCollection(shape: Shape, empty: string): Reading {
  const { base, min = 0, max } = shape;
  const range = rangeOf(shape);
  const items = (count: number): string => (count === 0 ? empty : count === 1 ? "1 item" : `${count} items`);
  return {
    accepts: [`${base}${range && ` of size ${range}`}`, ...(min === 0 ? [empty] : [])],
    rejects: [...(min > 0 ? [empty, items(min - 1)] : []), ...(max === undefined ? [] : [items(max + 1)]), "a string"],
    mutations: [min, max ?? Math.max(min, 1)].map(items),
  };
}

function read(shape: Shape, spelling: Spelling): Reading {
  const { base, values = [], members = [] } = shape;
  if (base === "integer" || base === "number") return readNumber(shape);
  if (base === "string") return readString(shape);
  if (base === "list" || base === "map") return readCollection(shape, spelling[base]);
  if (base === "choice") return { accepts: values, rejects: ["any other value"], mutations: values };
  if (base === "any") return { accepts: ["anything"], rejects: [], mutations: ["0", '""', spelling.list] };
  if (base === "boolean") {
    const valid = spelling.booleans.slice(shape.zero === "rejected" ? 1 : 0);
    return {
      accepts: valid,
      rejects: [...spelling.booleans.filter((value) => !valid.includes(value)), '"abc"'],
      mutations: valid,
    };
  }
  if (base === "named")
    return {
      accepts: [`a valid ${clip(oneLine(shape.name ?? "object"), 60)}`],
      rejects: ["a value of another type"],
      mutations: [],
    };
  const readings = members.map((member) => read(member, spelling));
  return {
    accepts: readings.flatMap(({ accepts }) => accepts),
    rejects: ["a value that fits none of these"],
    mutations: readings.flatMap(({ mutations }) => mutations),
  };
}

/** A row of the schema map. */
export function describeField({ name, type, shape }: Field, kind: Schema["kind"]) {
  const spelling = { ...JSON_SPELLING, ...SPELLINGS[kind] };
  const { accepts, rejects, mutations } = read(shape, spelling);
  const absences = { [spelling.null]: shape.nullable ?? shape.base === "any", omitted: shape.optional };
  const absent = (allowed: boolean): string[] =>
    Object.keys(absences).filter((word) => Boolean(absences[word]) === allowed);
  return {
    name,
    type: clip(oneLine(type), 100),
    accepts: [...new Set([...accepts, ...absent(true)])],
    rejects: [...new Set([...absent(false), ...rejects])],
    mutations: [...new Set([...absent(true), ...mutations])],
    unread: shape.custom && clip(oneLine(shape.custom), 80),
  };
}
