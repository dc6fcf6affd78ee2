import { invalidArgument } from "../../base/errors/failure.ts";
import { packagePath } from "../../base/package/files.ts";
import { fileSize } from "../../base/text/read.ts";
import type { Workspace } from "../../base/workspace/workspace.ts";
import type { EvaluatorPlan, Plan } from "../plan/types.ts";

const MODULE = /^(.+\.(py|[cm]?[jt]s))(?:[#:](\w+))?$/;
const PYTHON = process.platform === "win32" ? "python" : "python3";

/** A module runs in a process of its own, so that it cannot hang the server, and an edit counts from the next run. */
function moduleCommand(workspace: Workspace, module: string): string[] {
  const [, file, ending, name] = MODULE.exec(module) ?? [];
  if (!file)
    throw invalidArgument(
      `Expected a module such as checks.mjs#polite or checks.py#polite, got ${JSON.stringify(module)}.`,
      "For another language, use the type command.",
    );
  const path = workspace.readPath(file);
  fileSize(path, file);
  const [program, runner] = ending === "py" ? [PYTHON, "module.py"] : [process.execPath, "module.mjs"];
  return [program, packagePath("references", "evals", "runners", runner), path, ...(name ? [name] : [])];
}

export const commandOf = (workspace: Workspace, { module, command }: EvaluatorPlan): string[] | undefined =>
  module === undefined ? command : moduleCommand(workspace, module);

/** Every command that a run would start. */
export const commandsOf = (workspace: Workspace, { task, evaluators }: Plan): string[][] =>
  [task?.command, ...evaluators.map((plan) => commandOf(workspace, plan))].filter((command) => command !== undefined);
