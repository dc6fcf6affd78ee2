import { assertUsableRoot, namedRoot } from "../../base/workspace/root.ts";
import { Workspace } from "../../base/workspace/workspace.ts";
import type { Io, Program } from "../program.ts";
import type { Settings } from "../settings.ts";
import { Lifetime } from "../tool/lifetime.ts";
import type { Client } from "./client.ts";

/** What the calls of one connection share. */
export class Session {
  readonly lifetime = new Lifetime();
  readonly #workspaces = new Map<string, Workspace>();
  #root: string | undefined;

  constructor(
    readonly program: Program,
    readonly settings: Settings,
    readonly io: Io,
  ) {}

  forgetRoot(): void {
    this.#root = undefined;
  }

  async workspace(client: Client, rootless = false): Promise<Workspace> {
    const { settings, io } = this;
    const options = { confined: true, allowRead: settings.allowRead };
    if (rootless) return new Workspace(this.#root ?? io.cwd, options);
    const root = this.#root ?? namedRoot(settings.root, io.env, io.cwd) ?? (await client.firstRoot()) ?? io.cwd;
    assertUsableRoot(root, io.env);
    this.#root = root;
    const workspace = this.#workspaces.get(root) ?? new Workspace(root, options);
    this.#workspaces.set(root, workspace);
    return workspace;
  }

  async close(): Promise<void> {
    await this.lifetime.end();
    for (const workspace of this.#workspaces.values()) await workspace.close();
  }
}
