import type { Context } from "../../base/call/context.ts";
import { assertUsableRoot, namedRoot } from "../../base/workspace/root.ts";
import { Workspace } from "../../base/workspace/workspace.ts";
import type { Io, Program } from "../program.ts";
import type { Settings } from "../settings.ts";
import { createContext } from "../tool/context.ts";
import { Lifetime } from "../tool/lifetime.ts";
import { confirm, progressBar } from "./terminal.ts";

/** One run of the command line, once its shared flags are read. */
export interface Invocation {
  program: Program;
  settings: Settings;
  io: Io;
  json: boolean;
}

/** Runs a command's work with a context. `settle` waits for background work and clears the progress bar. */
export async function withContext<T>(
  { program, settings, io }: Invocation,
  work: (context: Context, settle: () => Promise<void>) => Promise<T>,
  rootless = false,
): Promise<T> {
  const root = namedRoot(settings.root, io.env, io.cwd) ?? io.cwd;
  if (!rootless) assertUsableRoot(root, io.env);
  const workspace = new Workspace(root);
  const lifetime = new Lifetime();
  const bar = progressBar(io);
  io.signal.addEventListener("abort", () => void lifetime.end());
  const context = createContext({
    workspace,
    env: io.env,
    caller: "cli",
    governance: settings.governance,
    signal: io.signal,
    waitsForBackground: true,
    progress: bar.draw,
    ask: (question) => confirm(io, question),
    permissions: { exec: true, publish: true },
    lifetime,
    judgeCommand: program.judgeCommand,
  });
  try {
    return await work(context, () => lifetime.settled().then(bar.clear));
  } finally {
    await lifetime.end();
    bar.clear();
    await workspace.close();
  }
}
