import { readFileSync } from "node:fs";
import { parseYaml } from "../../base/data/yaml.ts";
import { invalidArgument } from "../../base/errors/failure.ts";
import { packagePath } from "../../base/package/files.ts";
import { didYouMean } from "../../base/text/nearest.ts";
import { slugOf } from "../../base/text/words.ts";

export type Depth = "quick" | "standard" | "deep";

export interface Persona {
  name: string;
  aliases: string[];
  phrases: string[];
  depth: Depth;
  goal: string;
  cover: string;
  avoid: string;
  seeks?: string[];
  folders?: number;
  broad?: boolean;
  shows?: ("manifest" | "contributing" | "tests")[];
}

interface Catalog {
  default: string;
  personas: Persona[];
  depths: Partial<Record<Depth, string[]>>;
  steps: ({ files_from: number } & Record<Depth, [number, number]>)[];
  filler: string;
}

export type Intent = ReturnType<typeof readIntent>;

const READ_LENGTH = 2000;

function loadCatalog(): Catalog {
  const path = packagePath("references", "tours", "personas.yaml");
  return parseYaml(readFileSync(path, "utf8"), path).value as Catalog;
}

const says = (request: string, phrases: readonly string[]): boolean =>
  new RegExp(`(?<!\\w)(${phrases.join("|")})(?!\\w)`, "i").test(request);

function personaNamed({ personas }: Catalog, given: string): Persona {
  const found =
    personas.find(({ name, aliases }) => [name, ...aliases].includes(slugOf(given))) ??
    personas.find(({ phrases }) => says(given, phrases));
  if (found) return found;
  const names = personas.map(({ name }) => name);
  const hint = `${didYouMean(given, names, 1)} The personas are ${names.join(", ")}.`;
  throw invalidArgument(`There is no persona "${given}".`, hint);
}

/** Splits prose, paths and identifiers alike. */
export const lowerWords = (text: string): string[] =>
  text
    .replace(/(\p{Ll})(\p{Lu})/gu, "$1 $2")
    .toLowerCase()
    .match(/[\p{L}\p{N}]+/gu) ?? [];

export function readIntent(
  given: { request?: string; persona?: string; depth?: Depth; base?: string; focus?: string },
  files: number,
) {
  const catalog = loadCatalog();
  // A path such as src/security/bug.ts says nothing of who is asking.
  const request = (given.request ?? "")
    .slice(0, READ_LENGTH)
    .replace(/\S*\w(\/\w+)*\.\w\S*/g, (path) => (/\/pull\/\d/.test(path) ? "PR" : ""));
  const inferred = given.base ? "pr-reviewer" : catalog.personas.find(({ phrases }) => says(request, phrases))?.name;
  const persona = personaNamed(catalog, given.persona ?? inferred ?? catalog.default);

  const spoken = (["deep", "quick"] as const).find((depth) => says(request, catalog.depths[depth] ?? []));
  const depth = given.depth ?? spoken ?? persona.depth;
  const asked = Number(/\b(\d{1,2})[- ](steps?|stops?)\b/i.exec(request)?.[1]);
  const [min = 1, max = 1] = asked
    ? [asked, asked]
    : (catalog.steps.find((row) => files >= row.files_from)?.[depth] ?? []);

  const filler = new Set(catalog.filler.split(/\s+/));
  const intentWords = new Set([...persona.phrases, ...Object.values(catalog.depths).flat()].flatMap(lowerWords));
  const namesIntent = (word: string): boolean => intentWords.has(word) || says(word, persona.phrases);
  // The request's other words may name a part of the code.
  const subject = lowerWords(given.focus ?? request).filter(
    (word) => word.length > (given.focus ? 1 : 2) && !filler.has(word) && (given.focus || !namesIntent(word)),
  );
  return { persona, depth, range: { min, max }, subject };
}
