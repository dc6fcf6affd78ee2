import { stringify } from "yaml";
import { isObject, type JsonObject } from "../../base/data/json.ts";
import { parseYaml } from "../../base/data/yaml.ts";
import { Failure } from "../../base/errors/failure.ts";

interface Category {
  name: string;
  parent?: string;
  description?: string;
}

/** Parents come before their children. Every name is unique, so a label needs no path. */
export type Taxonomy = Category[];

const TITLE = /taxonomy|failures$|failure.modes$|categories$/i;
const SHAPE_HINT = "Write group: [category, category], with groups nested as deep as you like.";

/** Takes nested groups that end in lists. A name may be followed by its description. */
export function parseTaxonomy(yaml: string, source: string): Taxonomy {
  const { value, lineOf } = parseYaml(yaml, source);
  const categories = new Map<string, Category>();
  const refuse = (path: readonly PropertyKey[], message: string, hint = SHAPE_HINT): Failure =>
    new Failure("bad_taxonomy", `${source}:${lineOf(path)}: ${message}.`, hint);

  function add(given: unknown, below: unknown, path: PropertyKey[], parent?: string): void {
    const name = typeof given === "object" ? "" : String(given).trim();
    if (!name) throw refuse(path, `expected the name of a category, got ${JSON.stringify(given)}`);
    if (categories.has(name))
      throw refuse(path, `"${name}" stands twice`, "A failure must fit one category only. Rename one.");
    const description = isObject(below) ? below.description : below;
    categories.set(name, { name, parent, description: typeof description === "string" ? description : undefined });
    walk(below, path, name);
  }

  function walk(node: unknown, path: PropertyKey[], parent?: string): void {
    if (Array.isArray(node)) {
      for (const [at, item] of node.entries()) {
        if (!isObject(item)) add(item, undefined, [...path, at], parent);
        else if ("name" in item)
          add(item.name, { description: item.description, children: item.children }, [...path, at], parent);
        else walk(item, [...path, at], parent);
      }
    } else if (isObject(node)) {
      for (const [key, below] of Object.entries(node)) {
        if (key === "children") walk(below, [...path, key], parent);
        else if (key !== "description") add(key, below, [...path, key], parent);
      }
    }
  }

  const [title, another] = isObject(value) ? Object.keys(value) : [];
  if (title && !another && TITLE.test(title)) walk((value as JsonObject)[title], [title]);
  else walk(value, []);
  if (categories.size === 0) throw refuse([], `expected categories, got ${JSON.stringify(value).slice(0, 60)}`);
  return [...categories.values()];
}

export function taxonomyYaml(taxonomy: Taxonomy): string {
  function below(parent?: string): unknown {
    const children = taxonomy.filter((category) => category.parent === parent);
    const entries = children.map(({ name, description }) => {
      const deeper = below(name);
      return [
        name,
        deeper && description ? { description, children: deeper } : (deeper ?? description ?? null),
      ] as const;
    });
    if (entries.length === 0) return undefined;
    return entries.every(([, value]) => value === null) ? entries.map(([name]) => name) : Object.fromEntries(entries);
  }
  return stringify({ failure_taxonomy: below() }, { lineWidth: 0, nullStr: "" });
}

/** The groups above a category, outermost first. */
export function groupsOf(taxonomy: Taxonomy, name: string): string[] {
  const parent = taxonomy.find((category) => category.name === name)?.parent;
  return parent === undefined ? [] : [...groupsOf(taxonomy, parent), parent];
}

/** A name with all the categories below it. */
export const withDescendants = (taxonomy: Taxonomy, name: string): string[] => [
  name,
  ...taxonomy.filter(({ parent }) => parent === name).flatMap((child) => withDescendants(taxonomy, child.name)),
];

/** Takes the name alone or at the end of its path, in any letter case, with spaces or underscores. */
export function findCategory(taxonomy: Taxonomy, label: string): string | undefined {
  const simplify = (text: string): string =>
    text
      .toLowerCase()
      .replace(/\s*[./>]\s*/g, "/")
      .replace(/[\s_-]+/g, "_");
  const fits = ({ name }: Category): boolean =>
    `/${simplify([...groupsOf(taxonomy, name), name].join("/"))}`.endsWith(`/${simplify(label)}`);
  return (taxonomy.find(({ name }) => name === label) ?? taxonomy.find(fits))?.name;
}

/** Onto an existing name this merges, and the children of `from` move under it. */
export function renameCategory(taxonomy: Taxonomy, from: string, to: string): Taxonomy {
  const merges = taxonomy.some(({ name }) => name === to);
  // A group that is merged into one of its own members hands its place to that member.
  const takesPlace = !merges || groupsOf(taxonomy, to).includes(from);
  return taxonomy
    .filter(({ name }) => name !== (takesPlace ? to : from))
    .map(({ name, parent, description }) => ({
      name: name === from ? to : name,
      parent: parent === from ? to : parent,
      description,
    }));
}
