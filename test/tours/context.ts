import { Workspace } from "../../src/base/workspace/workspace.ts";

/** Enough of a call's context for the core, for tests with too many cases to start a server for each. */
export const contextFor = (root) => ({
  workspace: new Workspace(root, { confined: true }),
  env: { PATH: process.env.PATH, GIT_CONFIG_NOSYSTEM: "1" },
  signal: new AbortController().signal,
  progress() {},
  async yieldToEventLoop() {},
});
