import { posix } from "node:path";
import { splitFrontMatter } from "../../base/instructions/front-matter.ts";
import { withoutComments } from "../../repository/projects/script-text.ts";

const PROSE =
  /\.(mdx?|mdc|markdown|rst|txt|adoc|asciidoc|rdoc|org)$|^(readme|contributing|security|licen[cs]e|copying)[\w-]*$|rules$/i;
const PLACEHOLDER =
  /^\W*(todo|tbd|tba|wip|fixme|placeholder|coming soon|lorem ipsum|work in progress|to be (written|done))\b.*$/gim;

const isProse = (path: string): boolean => PROSE.test(posix.basename(path));

/** Prose as it is, and any other file without what is commented out. */
export const activeText = (path: string, text: string): string =>
  isProse(path) && !path.endsWith(".txt") ? text : withoutComments(text);

/** False for a file that holds only headings, comments, imports, empty brackets or a note that it is yet to be written. */
export function hasRealContent(path: string, text: string): boolean {
  const content = isProse(path)
    ? splitFrontMatter(text).body.replace(/<!--[\s\S]*?-->|^#{1,6}( .*)?$|^.+\n[=-]{3,}$|^@\S+$/gm, "")
    : activeText(path, text);
  return /\p{L}{3}/u.test(content.replace(PLACEHOLDER, ""));
}
