import { isObject, type JsonObject } from "../data/json.ts";
import { parseYaml } from "../data/yaml.ts";
import { withNewlines } from "../text/lines.ts";
import { splitFrontMatter, splitGlobs } from "./front-matter.ts";
import { type Agent, RULE_PLACES } from "./locations.ts";

/** A file's front matter, or undefined without any. Throws if it is not YAML. */
export function frontMatterFields(text: string, name: string): JsonObject | undefined {
  const { yaml } = splitFrontMatter(text);
  if (yaml === undefined) return undefined;
  // Cursor writes globs bare, and YAML would read a leading star as an alias.
  const source = withNewlines(yaml).replace(
    /^(globs: *)([*{].*)$/m,
    (_, key: string, globs: string) => key + JSON.stringify(globs),
  );
  const { value } = parseYaml(`\n${source}`, name);
  return isObject(value) ? value : {};
}

/** The files for which an agent loads a rule unasked. Without globs, Claude Code loads it always and the others never. */
export function globsOfRule(agent: Agent, fields: JsonObject = {}): string[] {
  const given = [fields[RULE_PLACES[agent].globsKey]].flat().filter((glob) => typeof glob === "string");
  const globs = splitGlobs(given);
  const always = agent === "cursor" ? fields.alwaysApply === true : agent === "claude" && globs.length === 0;
  return always ? ["**"] : globs;
}
