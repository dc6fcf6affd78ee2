import { posix } from "node:path";
import type { Problem } from "../../base/errors/problem.ts";
import { ECOSYSTEMS, type Ecosystem, type PackageKind } from "./ecosystems.ts";
import { isSourceFolder } from "./file-roles.ts";
import type { FileTree } from "./file-tree.ts";
import { type EntryPoint, READERS } from "./manifests.ts";

export interface Package {
  kind: PackageKind;
  ecosystem: Ecosystem;
  name: string;
  folder: string;
  manifest: string;
  entries: EntryPoint[];
  /** The source behind every path that a package.json offers to others, its subpath exports included. */
  publicFiles: string[];
}

export interface PackageLayout {
  fileSet: ReadonlySet<string>;
  packages: readonly Package[];
  /** The innermost package that holds a path. */
  packageOf(path: string): Package | undefined;
  /** A warning for each manifest that does not parse, and so gave no package. */
  problems: Problem[];
}

async function readPackage(tree: FileTree, manifest: string, files: ReadonlySet<string>): Promise<Package | undefined> {
  const ecosystem = ecosystemOf(manifest);
  const folder = posix.dirname(manifest);
  const reader = ecosystem?.package?.reader;
  const declared = reader ? await READERS[reader]({ tree, manifest, folder }, files) : {};
  if (!ecosystem || !declared) return undefined;
  const { name, entries = [], publicFiles = [] } = declared;
  const exists = (file: string | undefined): file is string => file !== undefined && files.has(file);
  return {
    kind: ecosystem.package?.kind ?? "other",
    ecosystem,
    name: typeof name === "string" ? name : posix.basename(folder),
    folder,
    manifest,
    entries: entries.filter((entry): entry is EntryPoint => exists(entry.file)),
    publicFiles: publicFiles.filter(exists),
  };
}

function ecosystemOf(path: string): Ecosystem | undefined {
  const name = posix.basename(path);
  return ECOSYSTEMS.find((each) => each.package && (each.package.manifest ?? each.manifest).test(name));
}

/** An sbt build declares its modules in one file, so they are known by their layout. */
function sbtModules(files: readonly string[], known: readonly Package[]): Package[] {
  const build = known.find(({ manifest }) => manifest === "build.sbt");
  if (!build) return [];
  const folders = new Set(files.flatMap((path) => /^(.+)\/src\/main\//.exec(path)?.[1] ?? []));
  return [...folders].map((folder) => ({ ...build, name: posix.basename(folder), folder, entries: [] }));
}

/** Every package in the wanted folders, whether or not a workspace file names it. */
export async function readPackages(tree: FileTree, isWanted = isSourceFolder): Promise<PackageLayout> {
  const fileSet = new Set(tree.files);
  const packages: Package[] = [];
  const problems: Problem[] = [];
  for (const file of tree.files.filter((path) => ecosystemOf(path) && isWanted(posix.dirname(path)))) {
    const found = await readPackage(tree, file, fileSet);
    const reason = tree.problems.find((problem) => problem.file === file)?.message.split("\n")[0];
    if (reason) {
      const message = `No entry points were taken from ${file}: ${reason.replace(`${file}: `, "")}`;
      problems.push({ severity: "warning", code: "bad_manifest", message, file });
    } else if (found) packages.push(found);
  }
  packages.push(...sbtModules(tree.files, packages));
  // The first package of a folder holds its files. Beside another manifest, a native build is mostly an extension's.
  packages.sort((a, b) => Number(a.ecosystem.id === "cpp") - Number(b.ecosystem.id === "cpp"));
  const byFolder = new Map(packages.toReversed().map((found) => [found.folder, found]));
  const packageOf = (path: string): Package | undefined =>
    path === "." ? undefined : (byFolder.get(posix.dirname(path)) ?? packageOf(posix.dirname(path)));
  return { fileSet, packages, packageOf, problems };
}
