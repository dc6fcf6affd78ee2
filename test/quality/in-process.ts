import { Workspace } from "../../src/base/workspace/workspace.ts";
import { gateRun, proveBug } from "../../src/quality/index.ts";
import { write } from "../harness/files.ts";
import { AGENTS, ALL_TESTS, audit, explore, generate, project, proofRequest, review } from "./audit.ts";

/** A call's context, for tests of the core that need no host. Toolchains find their homes as they do for a user. */
export const contextFor = (root, env = {}) => ({
  workspace: new Workspace(root),
  env: { ...process.env, ...env },
  signal: new AbortController().signal,
  progress() {},
  async yieldToEventLoop() {},
  async authorizeCommands() {},
});

/** The checks of a gate that fail or warn, as `{id: "status: message"}`. */
export async function objections(root, request = {}) {
  const { checks } = await gateRun(request, contextFor(root));
  const open = checks.filter(({ status }) => status === "fail" || status === "warn");
  return Object.fromEntries(open.map(({ id, status, message }) => [id, `${status}: ${message}`]));
}

/** The example project with a run that passes every gate. */
export async function finishedRun() {
  const root = write(audit(review(generate(explore(project())))), AGENTS);
  await proveBug(proofRequest("BUG-001"), contextFor(root));
  await gateRun({ test_command: ALL_TESTS }, contextFor(root));
  return root;
}
