import { posix } from "node:path";
import type { Context } from "../../base/call/context.ts";
import { errorMessage } from "../../base/errors/failure.ts";
import type { Problem } from "../../base/errors/problem.ts";
import { listFiles } from "../../base/git/list-files.ts";
import { isManifest, type Package, readPackage } from "../../repository/projects/packages.ts";
import { readListedFile } from "../format/document.ts";
import { warning } from "../format/tour.ts";
import { type Part, partOf } from "./parts.ts";

export interface ProjectFiles {
  /** Sorted, and without what `.gitignore` names. */
  files: readonly string[];
  fileSet: ReadonlySet<string>;
  parts: ReadonlyMap<string, Part>;
  sources: readonly string[];
  packages: readonly Package[];
  /** The innermost package that holds a path. */
  packageOf(path: string): Package | undefined;
  /** Undefined for a file that is binary or very large. */
  read(path: string): string | undefined;
  linkedReadme?: string;
  problems: Problem[];
}

/** An sbt build declares its modules in one file, so they are known by their layout. */
function sbtModules(files: readonly string[], known: readonly Package[]): Package[] {
  const build = known.find(({ manifest }) => manifest === "build.sbt");
  if (!build) return [];
  const folders = new Set(files.flatMap((path) => /^(.+)\/src\/main\//.exec(path)?.[1] ?? []));
  return [...folders].map((folder) => ({ ...build, name: posix.basename(folder), folder, entries: [] }));
}

export async function readProjectFiles(context: Context): Promise<ProjectFiles> {
  const files = await listFiles(context);
  const fileSet = new Set(files);
  const parts = new Map(files.map((path) => [path, partOf(path)]));
  const sources = files.filter((path) => parts.get(path) === "source");
  const read = (path: string): string | undefined => readListedFile(context.workspace, path)?.text;
  const problems: Problem[] = [];
  const isOwn = (path: string): boolean => partOf(posix.join(posix.dirname(path), "index.js")) === "source";
  const packages = files
    .filter((path) => isManifest(path) && isOwn(path))
    .flatMap((path) => {
      try {
        return [readPackage(path, read(path) ?? "", fileSet)];
      } catch (thrown) {
        const reason = errorMessage(thrown).split("\n")[0];
        problems.push({ ...warning("bad_manifest", `No entry points were taken from ${path}: ${reason}`), file: path });
        return [];
      }
    });
  packages.push(...sbtModules(files, packages));
  const byFolder = new Map(packages.toReversed().map((found) => [found.folder, found]));
  const packageOf = (path: string): Package | undefined =>
    path === "." ? undefined : (byFolder.get(posix.dirname(path)) ?? packageOf(posix.dirname(path)));
  const { workspace } = context;
  const readme = workspace.contains("README.md") ? workspace.relative(workspace.readPath("README.md")) : "";
  return {
    files,
    fileSet,
    parts,
    sources,
    packages,
    packageOf,
    read,
    linkedReadme: fileSet.has(readme) ? readme : undefined,
    problems,
  };
}
