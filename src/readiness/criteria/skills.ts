import { posix } from "node:path";
import { errorMessage } from "../../base/errors/failure.ts";
import { frontMatterFields } from "../../base/instructions/fields.ts";
import { plural } from "../../base/text/wording.ts";
import type { FileTree } from "../../repository/projects/file-tree.ts";
import { hasRealContent } from "./stubs.ts";
import { fail, pass, type Verdict } from "./table.ts";

/** By the Agent Skills format. Keys beyond it pass, since each client adds its own. */
function faultOf(tree: FileTree, path: string): string | undefined {
  const text = tree.text(path);
  const folder = posix.dirname(path);
  const fields = frontMatterFields(text, path);
  if (!fields) return "has no front matter";
  const { name, description, compatibility = "" } = fields;
  if (typeof name !== "string" || name.length > 64 || !/^[\p{Ll}\p{Lo}\d]+(-[\p{Ll}\p{Lo}\d]+)*$/u.test(name))
    return "needs a name of at most 64 lower-case letters, digits and single hyphens";
  if (name !== posix.basename(folder)) return `is named ${name}, unlike its folder`;
  if (typeof description !== "string" || !description.trim() || description.length > 1024)
    return "needs a description of 1 to 1,024 characters";
  if (String(compatibility).length > 500) return "has a compatibility of over 500 characters";
  if (!hasRealContent(path, text)) return "has no instructions";
  const links = [
    ...text.replace(/```[\s\S]*?```|`.*?`/g, "").matchAll(/\]\(((?:\.\/)?(?:references?|scripts|assets)\/[\w./-]+)/g),
  ];
  const broken = links.find(([, target = ""]) => !tree.exists(posix.join(folder, target)));
  return broken && `links to ${broken[1]}, which does not exist`;
}

export function validateSkills(tree: FileTree, files: readonly string[]): Verdict {
  const faults = files.flatMap((file) => {
    try {
      const fault = faultOf(tree, file);
      return fault ? { file, message: `${file} ${fault}.` } : [];
    } catch (error) {
      return { file, message: errorMessage(error) };
    }
  });
  tree.problems.push(...faults.map((fault) => ({ severity: "warning" as const, code: "invalid_skill", ...fault })));
  return faults[0]
    ? fail(faults[0].message, ...faults.map(({ file }) => file))
    : pass(`${plural(files.length, "skill")} checked.`, ...files);
}
