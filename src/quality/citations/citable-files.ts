import { join, posix } from "node:path";
import { groupBy } from "../../base/data/groups.ts";
import { memoize } from "../../base/data/memoize.ts";
import { Failure } from "../../base/errors/failure.ts";
import { readSource } from "../../base/text/read.ts";
import { roleOf } from "../../repository/projects/file-roles.ts";
import type { FileTree } from "../../repository/projects/file-tree.ts";
import { FOLDER } from "../documents/folder.ts";

export const isRunFile = (path: string): boolean => path.startsWith(`${FOLDER}/`);

/** The project's files, found by the partial paths that people write. */
export class CitableFiles {
  readonly files: readonly string[];
  /** The product's own code, without tests, generated and vendored files. */
  readonly sources: readonly string[];
  readonly #byName: ReadonlyMap<string, string[]>;

  constructor(readonly fileTree: FileTree) {
    this.files = fileTree.files;
    this.sources = this.files.filter((path) => !isRunFile(path) && roleOf(path) === "source");
    this.#byName = groupBy(this.files, (path) => [posix.basename(path)]);
  }

  /** The file at this path, or else all whose paths end in it. */
  find(written: string): string[] {
    const path = posix.normalize(written.replaceAll("\\", "/").replace(/^.*(\.{3}|…)\//, ""));
    const namesakes = this.#byName.get(posix.basename(path)) ?? [];
    if (namesakes.includes(path)) return [path];
    // Git does not list ignored files, which can be cited all the same.
    if (!posix.isAbsolute(path) && this.fileTree.isFile(path)) return [path];
    // An absolute path is from the machine that the run was made on.
    if (/^(\/|[a-z]:\/)/i.test(path))
      return namesakes
        .filter((file) => path.endsWith(`/${file}`))
        .sort((a, b) => b.length - a.length)
        .slice(0, 1);
    const ending = `/${path.replace(/^(\.\.\/)+/, "")}`;
    const matches = namesakes.filter((file) => `/${file}`.endsWith(ending));
    const outside = matches.filter((file) => !isRunFile(file));
    if (outside.length > 0) return outside;
    return this.fileTree.isFile(`${FOLDER}/${path}`) ? [posix.join(FOLDER, path)] : matches;
  }

  namesakes(written: string): readonly string[] {
    return this.#byName.get(posix.basename(written)) ?? [];
  }

  /** Undefined for a file that is not text. Not kept, unlike `lines`. */
  read(path: string): string | undefined {
    try {
      return readSource(join(this.fileTree.workspace.root, path), path);
    } catch (error) {
      if (error instanceof Failure) return undefined;
      throw error;
    }
  }

  readonly lines = memoize((path: string): readonly string[] | undefined =>
    this.read(path)?.replace(/\n$/, "").split("\n"),
  );
}
