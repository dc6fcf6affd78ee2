import { type Dirent, existsSync, readdirSync, statSync } from "node:fs";
import { join, posix } from "node:path";
import picomatch from "picomatch";
import type { Context } from "../../base/call/context.ts";
import type { JsonObject } from "../../base/data/json.ts";
import { parseConfig } from "../../base/data/json-edit.ts";
import { memoize } from "../../base/data/memoize.ts";
import { Failure, toFailure } from "../../base/errors/failure.ts";
import type { Problem } from "../../base/errors/problem.ts";
import { type IgnoreFile, isIgnored, withIgnoreFile } from "../../base/git/ignore-rules.ts";
import { readSource } from "../../base/text/read.ts";
import { Workspace } from "../../base/workspace/workspace.ts";

const NEVER_WALKED = /^(\.(git|plumbline|venv|tox|yarn|gradle)|node_modules|__pycache__|site-packages)$/;
// Teams often ignore these folders and then add single files to git.
const SETTINGS_FOLDER = /^\.(vscode|github|claude|cursor|agents)\/(?!worktrees\/)/;

const BELOW_SHALLOW = /^([^/]+\/){4}/;

const matcherOf = memoize((glob: string) => picomatch.makeRe(glob, { dot: true, nocase: true }));

/** A repository's files, each read at most once. Paths are relative to it, and "." is its own folder. */
export class FileTree {
  readonly files: string[] = [];
  readonly problems: Problem[] = [];
  readonly workspace: Workspace;
  readonly #folders = new Map<
    string,
    { ignoreFiles: readonly IgnoreFile[]; files: string[]; from: number; to: number }
  >();
  readonly #slices = new Map<string, string[]>();
  #tracked: Promise<Set<string>> | undefined;

  private constructor(
    root: string,
    readonly context: Context,
  ) {
    this.workspace = root === context.workspace.root ? context.workspace : new Workspace(root, { confined: true });
  }

  /** Walks the disk without git, and so also lists the ignored files in folders that are not ignored. */
  static async open(context: Context, path = "."): Promise<FileTree> {
    const root = context.workspace.readPath(path);
    if (!statSync(root, { throwIfNoEntry: false })?.isDirectory())
      throw new Failure(
        "not_found",
        `${path} is not a folder.`,
        "Name a repository's folder, relative to the workspace root.",
      );
    const tree = new FileTree(root, context);
    await tree.#walk("", []);
    return tree;
  }

  /** The workspace as `listFiles` gave it. That list is sorted and has no ignored file, so no rules are read. */
  static fromList(context: Context, files: readonly string[]): FileTree {
    const tree = new FileTree(context.workspace.root, context);
    for (const file of files) {
      const from = tree.files.push(file) - 1;
      let path = file;
      while (path !== ".") {
        path = posix.dirname(path);
        const folder = tree.#folders.get(path) ?? { ignoreFiles: [], files: [], from, to: from };
        folder.to = from + 1;
        tree.#folders.set(path, folder);
      }
      tree.filesIn(posix.dirname(file)).push(file);
    }
    return tree;
  }

  async #walk(prefix: string, inherited: readonly IgnoreFile[]): Promise<void> {
    await this.context.yieldToEventLoop();
    const entries: Dirent[] =
      this.#attempt(prefix, () => readdirSync(join(this.workspace.root, prefix), { withFileTypes: true })) ?? [];
    const hasRules = entries.some(({ name }) => name === ".gitignore");
    const ignoreFiles = withIgnoreFile(inherited, prefix, hasRules ? this.text(`${prefix}.gitignore`) : "");
    const files = entries
      .filter((entry) => entry.isFile() || (entry.isSymbolicLink() && this.isFile(prefix + entry.name)))
      .map(({ name }) => prefix + name)
      .sort();
    const folder = { ignoreFiles, files, from: this.files.length, to: 0 };
    this.#folders.set(prefix.slice(0, -1) || ".", folder);
    for (const file of files) this.files.push(file);
    for (const entry of entries.filter((each) => each.isDirectory() && !NEVER_WALKED.test(each.name))) {
      const path = `${prefix}${entry.name}/`;
      if (SETTINGS_FOLDER.test(path) || !isIgnored(path, ignoreFiles)) await this.#walk(path, ignoreFiles);
    }
    folder.to = this.files.length;
  }

  get folders(): string[] {
    return [...this.#folders.keys()];
  }

  filesIn(folder: string): string[] {
    return this.#folders.get(folder)?.files ?? [];
  }

  filesUnder(folder: string): string[] {
    const { from = 0, to = 0 } = this.#folders.get(folder) ?? {};
    return this.files.slice(from, to);
  }

  /** The files that match, from `folder` and in any case, in the order of the globs. Without `**`, three folders deep. */
  match(globs: readonly string[], folder = "."): string[] {
    const cut = folder === "." ? 0 : folder.length + 1;
    return globs.flatMap((glob) => {
      const matcher = matcherOf(glob);
      return this.#candidates(glob, folder).filter((path) => matcher.test(path.slice(cut)));
    });
  }

  /** Most globs reach only a few folders down, and a large repository has most of its files below that. */
  #candidates(glob: string, folder: string): string[] {
    if (!glob.includes("/")) return this.filesIn(folder);
    if (/^\.[^/]*\//.test(glob)) return this.#slice(`${folder} hidden`, folder, (path) => path.startsWith("."));
    if (glob.includes("**")) return this.filesUnder(folder);
    return this.#slice(`${folder} shallow`, folder, (path) => !BELOW_SHALLOW.test(path));
  }

  #slice(key: string, folder: string, keeps: (path: string) => boolean): string[] {
    const cut = folder === "." ? 0 : folder.length + 1;
    const files = this.#slices.get(key) ?? this.filesUnder(folder).filter((path) => keeps(path.slice(cut)));
    this.#slices.set(key, files);
    return files;
  }

  exists(path: string): boolean {
    return existsSync(join(this.workspace.root, path)) && this.workspace.contains(path);
  }

  isFile(path: string): boolean {
    return this.exists(path) && statSync(join(this.workspace.root, path)).isFile();
  }

  /** True where `.gitignore` names a path, which need not exist. */
  ignores(path: string): boolean {
    let folder = posix.dirname(path);
    while (folder !== "." && !this.#folders.has(folder)) folder = posix.dirname(folder);
    return isIgnored(path, this.#folders.get(folder)?.ignoreFiles ?? []);
  }

  /** False for a file that a clone would lack. Git is asked only about one that is ignored. */
  async isShared(path: string): Promise<boolean> {
    if (!this.ignores(path)) return true;
    this.#tracked ??= import("../../base/git/list-files.ts").then(
      async ({ listFiles }) => new Set(await listFiles({ ...this.context, workspace: this.workspace })),
    );
    return (await this.#tracked).has(path);
  }

  /** A file that cannot be read or parsed is a warning, and counts as empty. */
  #attempt<T>(file: string, read: () => T): T | undefined {
    try {
      return read();
    } catch (error) {
      const { code, message } = toFailure(error, file);
      const problem = { severity: "warning", code: code === "internal" ? "unreadable" : code, message, file } as const;
      if (!this.problems.some((known) => known.file === file)) this.problems.push(problem);
      return undefined;
    }
  }

  readonly text = memoize((path: string): string => {
    if (!this.isFile(path)) return "";
    return this.#attempt(path, () => readSource(join(this.workspace.root, path), path)) ?? "";
  });

  readonly json = memoize((path: string): JsonObject => {
    const text = this.text(path);
    return (text ? this.#attempt(path, () => parseConfig(text, path)) : undefined) ?? {};
  });

  /** TOML or YAML. Their parsers load only for a repository that needs them. */
  async data(path: string): Promise<unknown> {
    const text = this.text(path);
    if (!text) return undefined;
    if (path.endsWith(".toml")) {
      const { parse } = await import("smol-toml");
      return this.#attempt(path, () => parse(text));
    }
    const { parseYaml } = await import("../../base/data/yaml.ts");
    return this.#attempt(path, () => parseYaml(text, path).value);
  }
}
