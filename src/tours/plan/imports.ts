import type { Context } from "../../base/call/context.ts";
import { warning } from "../../base/errors/problem.ts";
import { withNewlines } from "../../base/text/lines.ts";
import { plural } from "../../base/text/wording.ts";
import { looksGenerated } from "../../repository/projects/file-roles.ts";
import { buildImportGraph } from "../../repository/sources/import-graph.ts";
import { type BrokenPlace, notParsed } from "../../repository/sources/parse-files.ts";
import type { ProjectFiles } from "./project-files.ts";

// About half a minute of parsing on two cores.
const MAX_PARSED_LENGTH = 48 * 2 ** 20;

/** The import graph of all that a tour may show, with a warning for what it lacks. */
export async function readImports(context: Context, project: ProjectFiles) {
  const isProduct = (path: string): boolean => project.parts.get(path) === "source";
  const paths = project.files.filter((path) => project.parts.get(path) !== "noise");
  paths.sort((a, b) => Number(isProduct(b)) - Number(isProduct(a)));
  let [room, left] = [MAX_PARSED_LENGTH, 0];
  const broken: BrokenPlace[] = [];
  const graph = await buildImportGraph(context, project, paths, {
    isProduct,
    read: (path) => {
      if (room < 0) left++;
      const text = room < 0 ? undefined : project.read(path);
      if (!text || looksGenerated(text)) return undefined;
      room -= text.length;
      return withNewlines(text);
    },
    onBroken: (place) => isProduct(place.file) && broken.push(place),
  });
  const limit = `Imports were read in the first 48 MB of code. ${plural(left, "file")} beyond it rank by size alone.`;
  return { graph, unread: [...notParsed(broken), ...(left > 0 ? [warning("too_much_code", limit)] : [])] };
}
