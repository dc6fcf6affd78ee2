import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { join, relative, resolve, sep } from "node:path";
import { Failure } from "../errors/failure.ts";
import { forwardSlashes, isInside, resolveLinks } from "./paths.ts";

const STATE_FOLDER = ".plumbline";

export interface WorkspaceOptions {
  /** True over MCP, where paths come from a model. */
  confined?: boolean;
  /** Absolute folders outside the root that a confined call may read. */
  allowRead?: readonly string[];
}

/** The folder that a call works in, and the rules for turning a given path into a real one. */
export class Workspace {
  readonly root: string;
  readonly #confined: boolean;
  readonly #readable: readonly string[];
  readonly #closers: (() => unknown)[] = [];

  constructor(root: string, { confined = false, allowRead = [] }: WorkspaceOptions = {}) {
    this.root = resolveLinks(resolve(root));
    this.#confined = confined;
    this.#readable = [this.root, ...allowRead.map(resolveLinks)];
  }

  /** The absolute path behind an argument that will be read. The file need not exist. */
  readPath(path: string): string {
    const real = this.#resolve(path);
    if (this.#confined && !this.#readable.some((folder) => isInside(folder, real)))
      throw this.#outside(path, "Copy it into the workspace, or start the server with --allow-read FOLDER.");
    return real;
  }

  /** The absolute path behind an argument that will be written. `endings` are the tool's own kinds of file. */
  writePath(path: string, endings: readonly string[]): string {
    const real = this.#resolve(path);
    if (this.#confined && !isInside(this.root, real)) throw this.#outside(path, "Choose a path inside it.");
    const parts = relative(this.root, real).toLowerCase().split(sep);
    const reserved = parts.find((part) => part === ".git" || part === STATE_FOLDER);
    if (reserved) throw new Failure("reserved_path", `${path} is inside ${reserved}/.`, "Choose another folder.");
    if (!endings.some((ending) => real.toLowerCase().endsWith(ending.toLowerCase())))
      throw new Failure("wrong_file_kind", `Expected a name ending in ${endings.join(" or ")}, got ${path}.`);
    return real;
  }

  /** For paths found inside files, which no one typed: they must stay in the root on the CLI too. */
  contains(path: string): boolean {
    try {
      return isInside(this.root, this.#resolve(path));
    } catch {
      return false;
    }
  }

  /** An absolute path as results show it: from the root, unless it lies outside. */
  relative(path: string): string {
    return forwardSlashes(isInside(this.root, path) ? relative(this.root, path) || "." : path);
  }

  /** A path in `.plumbline/`. Creates nothing. */
  statePath(...parts: string[]): string {
    const path = join(this.root, STATE_FOLDER, ...parts);
    if (this.#confined && !this.contains(path))
      throw this.#outside(this.relative(path), `${STATE_FOLDER} must not hold or be a link out of the workspace.`);
    return path;
  }

  /** A folder in `.plumbline/`, or that folder itself, created if need be. */
  stateFolder(...parts: string[]): string {
    const folder = this.statePath(...parts);
    mkdirSync(folder, { recursive: true });
    const ignoreFile = this.statePath(".gitignore");
    if (!existsSync(ignoreFile)) writeFileSync(ignoreFile, "*\n");
    return folder;
  }

  onClose(close: () => unknown): void {
    this.#closers.push(close);
  }

  /** Closes stores at once. The promise is for what takes a moment, as a browser does. */
  close(): Promise<unknown> {
    return Promise.all(this.#closers.splice(0).map((close) => close()));
  }

  #resolve(path: string): string {
    if (path === "" || path.includes("\0"))
      throw new Failure("bad_path", `Expected a path, got ${JSON.stringify(path)}.`);
    return resolveLinks(resolve(this.root, path));
  }

  #outside(path: string, hint: string): Failure {
    return new Failure("outside_root", `${path} leads outside the workspace root ${this.root}.`, hint);
  }
}
