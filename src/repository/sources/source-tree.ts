import { statSync } from "node:fs";
import { resolve } from "node:path";
import picomatch from "picomatch";
import type { Context } from "../../base/call/context.ts";
import { Failure } from "../../base/errors/failure.ts";
import { listFiles } from "../../base/git/list-files.ts";
import { isRepository, tryGit } from "../../base/git/run.ts";
import { didYouMean } from "../../base/text/nearest.ts";
import { fileSize, readSource } from "../../base/text/read.ts";
import type { SourceFile } from "../languages/common/source-file.ts";
import { looksGenerated, roleOf } from "../projects/file-roles.ts";
import { type BrokenPlace, parseFiles } from "./parse-files.ts";

const MAX_SOURCE_BYTES = 2 * 2 ** 20;

/** How many files were not read, by reason. An ignored folder counts as one. */
export type LeftOut = Partial<
  Record<"binary" | "generated" | "vendored" | "ignored" | "too_large" | "other_language", number>
>;

/** The workspace's files, and those of them that a call's `paths` choose. */
export class SourceTree {
  readonly leftOut: LeftOut = {};
  /** Files given by their own name, which are read whatever their role. */
  readonly named = new Set<string>();
  /** Chosen files that parse only in part. */
  readonly partial: BrokenPlace[] = [];
  chosen: readonly string[];

  private constructor(
    readonly context: Context,
    readonly all: readonly string[],
  ) {
    this.chosen = all;
  }

  static async open(context: Context, paths: readonly string[] = []): Promise<SourceTree> {
    const tree = new SourceTree(context, await listFiles(context));
    const matchers = paths.map((path) => tree.#matcherFor(path));
    const isChosen = (path: string): boolean => paths.length === 0 || matchers.some((matches) => matches(path));
    tree.chosen = [...new Set([...tree.all.filter(isChosen), ...tree.named])];
    for (const path of await ignoredPaths(context)) if (isChosen(path) && !tree.named.has(path)) tree.count("ignored");
    return tree;
  }

  #matcherFor(given: string): (path: string) => boolean {
    const { workspace } = this.context;
    const real = workspace.readPath(given);
    const path = workspace.relative(real);
    const stats = statSync(real, { throwIfNoEntry: false });
    if (stats?.isFile()) {
      this.named.add(path);
      return (other) => other === path;
    }
    const matches = stats
      ? (other: string) => path === "." || other.startsWith(`${path}/`)
      : picomatch(path, { dot: true });
    if (this.all.some((other) => matches(other))) return matches;
    if (stats) throw new Failure("not_found", `${given} holds no file of the workspace that git would keep.`);
    throw new Failure("not_found", `${given} matches no file.`, didYouMean(path, this.all));
  }

  count(reason: keyof LeftOut): void {
    this.leftOut[reason] = (this.leftOut[reason] ?? 0) + 1;
  }

  /** False, and counted, for code that the project did not write. */
  isOwn(path: string): boolean {
    const role = roleOf(path);
    if (this.named.has(path) || (role !== "generated" && role !== "vendored")) return true;
    this.count(role);
    return false;
  }

  /** A file's text, unless it is binary, generated or too large. */
  read(path: string, counted = true): string | undefined {
    const real = resolve(this.context.workspace.root, path);
    let reason: keyof LeftOut = "too_large";
    try {
      if (fileSize(real, path) <= MAX_SOURCE_BYTES) {
        const text = readSource(real, path);
        if (this.named.has(path) || !looksGenerated(text)) return text;
        reason = "generated";
      }
    } catch (error) {
      if (!(error instanceof Failure) || error.code !== "not_text") throw error;
      reason = "binary";
    }
    if (counted) this.count(reason);
    return undefined;
  }

  parse(paths: readonly string[], { counted = true, wanted }: ParseOptions = {}): AsyncGenerator<SourceFile> {
    return parseFiles(this.context, paths, {
      read: (path) => {
        const text = this.read(path, counted);
        return text === undefined || wanted?.(text, path) === false ? undefined : text;
      },
      onBroken: counted ? (place) => this.partial.push(place) : undefined,
    });
  }
}

interface ParseOptions {
  /** False for files that are read only to understand the chosen ones. */
  counted?: boolean;
  wanted?(text: string, path: string): boolean;
}

async function ignoredPaths(context: Context): Promise<string[]> {
  if (!(await isRepository(context))) return [];
  const { stdout } = await tryGit(context, ["ls-files", "-z", "-o", "-i", "--exclude-standard", "--directory"]);
  return String(stdout)
    .split("\0")
    .filter((path) => path && !path.startsWith(".plumbline/"));
}
