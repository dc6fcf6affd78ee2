import { type Agent, RULE_PLACES } from "./locations.ts";

const FRONT_MATTER = /^---[ \t]*(?:\r\n?|\n)((?:.*(?:\r\n?|\n))*?)---[ \t]*(?:\r\n?|\n|$)/;

/** `head + body` is the whole text. `yaml` is what stands between the dashes. */
export function splitFrontMatter(text: string): { head: string; yaml?: string; body: string } {
  const [head = "", yaml] = FRONT_MATTER.exec(text) ?? [];
  return { head, yaml, body: text.slice(head.length) };
}

/** Commas separate globs, except inside braces. */
export const splitGlobs = (globs: string | readonly string[]): string[] =>
  [globs]
    .flat()
    .flatMap((list) => list.match(/(?:\{[^}]*\}|[^,])+/g) ?? [])
    .map((glob) => glob.trim().replace(/\s+/g, " "))
    .filter(Boolean);

export const coversEverything = (globs: readonly string[]): boolean =>
  globs.some((glob) => ["**", "**/*", "*"].includes(glob));

const quoted = (text: string): string =>
  /^[ -~]*$/.test(text) ? `'${text.replaceAll("'", "''")}'` : JSON.stringify(text);

/** Cursor's globs are separated by commas, so none may hold one. */
function withoutBraces(glob: string): string[] {
  const [, before, choices, after] = /^(.*?)\{([^{}]*)\}(.*)$/.exec(glob) ?? [];
  return choices === undefined
    ? [glob]
    : choices.split(",").flatMap((choice) => withoutBraces(before + choice + after));
}

/** The lines that make a rule apply to these files. VS Code takes one string, Claude Code a list, Cursor bare text. */
export function globLines(agent: Agent, globs: readonly string[]): string[] {
  const everything = coversEverything(globs);
  const key = RULE_PLACES[agent].globsKey;
  if (agent === "copilot") return [`${key}: ${quoted(everything ? "**" : globs.join(","))}`];
  if (agent === "claude") return everything ? [] : [`${key}:`, ...globs.map((glob) => `  - ${quoted(glob)}`)];
  return everything
    ? ["alwaysApply: true"]
    : [`${key}: ${globs.flatMap(withoutBraces).join(",")}`, "alwaysApply: false"];
}

export const ruleFrontMatter = (agent: Agent, description: string, globs: readonly string[]): string =>
  ["---", `description: ${quoted(description)}`, ...globLines(agent, globs), "---", ""].join("\n");
