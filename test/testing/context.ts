import { Workspace } from "../../src/base/workspace/workspace.ts";

/** Enough of a call's context for a core that only reads. */
export const contextIn = (root) => ({
  workspace: new Workspace(root),
  env: { PATH: process.env.PATH },
  signal: new AbortController().signal,
  progress() {},
  async yieldToEventLoop() {},
});
