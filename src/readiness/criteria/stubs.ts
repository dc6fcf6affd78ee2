import { posix } from "node:path";
import { splitFrontMatter } from "../../base/instructions/front-matter.ts";

const PROSE =
  /\.(mdx?|mdc|markdown|rst|txt|adoc|asciidoc|rdoc|org)$|^(readme|contributing|security|licen[cs]e|copying)[\w-]*$|rules$/i;
const PLACEHOLDER =
  /^\W*(todo|tbd|tba|wip|fixme|placeholder|coming soon|lorem ipsum|work in progress|to be (written|done))\b.*$/gim;
const NO_WORK = /^[@+-]*\s*(?:(?:echo|printf|exit|true|false|sleep|set|cd|puts|pass|end)\b.*|:|#.*)?$/;

const isProse = (path: string): boolean => PROSE.test(posix.basename(path));

/** A configuration file or script without what is commented out. */
export const withoutComments = (path: string, text: string): string =>
  isProse(path) && !path.endsWith(".txt")
    ? text
    : text.replace(/<!--[\s\S]*?-->|^[ \t]*\/\*[\s\S]*?\*\/|^[ \t]*(#|\/\/|;).*$/gm, "");

/** False for a file that holds only headings, comments, imports, empty brackets or a note that it is yet to be written. */
export function hasRealContent(path: string, text: string): boolean {
  const content = isProse(path)
    ? splitFrontMatter(text).body.replace(/<!--[\s\S]*?-->|^#{1,6}( .*)?$|^.+\n[=-]{3,}$|^@\S+$/gm, "")
    : withoutComments(path, text);
  return /\p{L}{3}/u.test(content.replace(PLACEHOLDER, ""));
}

/** True for a script that only prints, exits or does nothing. */
export const isPlaceholder = (script: string): boolean =>
  script
    .replace(/"[^"\n]*"|'[^'\n]*'/g, "x")
    .split(/&&|\|\|?|[;\n]/)
    .every((command) => NO_WORK.test(command.trim()));
