import { mkdirSync } from "node:fs";
import { join } from "node:path";
import type { Context } from "../base/call/context.ts";
import { Failure } from "../base/errors/failure.ts";
import { warning } from "../base/errors/problem.ts";
import { RULE_PLACES } from "../base/instructions/locations.ts";
import { withLock } from "../base/sqlite/lock.ts";
import { printable } from "../base/text/printable.ts";
import { writeAtomically } from "../base/workspace/atomic-write.ts";
import { resolveLinks } from "../base/workspace/paths.ts";
import { fileWithLesson } from "./edit.ts";
import { locationOf, type RuleLocation } from "./locations.ts";
import { type Plan, planSave } from "./plan.ts";
import { readRequest, type SaveArguments } from "./request.ts";
import { renderLesson } from "./sections.ts";

const CURSOR_LIMIT = "Cursor has rule files for a workspace only; it keeps a person's own rules in its settings.";

async function askToLeaveWorkspace({ absolute, edit, existing }: Plan, context: Context): Promise<void> {
  if (!edit || context.caller === "cli") return;
  const instead = existing ? `, in place of "${existing.title}"` : "";
  const question = `Save this lesson for all your projects, in ${absolute}${instead}?\n\n${renderLesson(edit.lesson)}`;
  if ((await context.ask(printable(question))) === false)
    throw new Failure(
      "declined",
      "The person did not allow the lesson to be saved for all projects.",
      "Offer the scope workspace.",
    );
}

/** Servers of different workspaces write to one person's folder, so its lock lies in it. */
function lockOf({ scope, folder }: RuleLocation, { workspace }: Context): string {
  if (scope === "workspace") return join(workspace.stateFolder(), "memory.lock");
  mkdirSync(folder, { recursive: true });
  return join(folder, ".plumbline.lock");
}

export async function saveLesson(args: SaveArguments, context: Context) {
  const { workspace } = context;
  const request = readRequest(args, context);
  const { target, scope = target === "cursor" ? "workspace" : "global" } = request;
  const location = locationOf(target, scope, context);
  if (!location)
    throw new Failure("no_user_rules", CURSOR_LIMIT, "Pass the scope workspace, or paste it into Cursor's User Rules.");

  let plan = planSave(request, location, context);
  if (scope === "global") await askToLeaveWorkspace(plan, context);
  if (plan.edit)
    plan = await withLock(lockOf(location, context), "these lessons", async () => {
      // Another writer may have come first.
      const current = planSave(request, location, context);
      if (!current.edit) return current;
      const path = workspace.relative(current.absolute);
      // A person's own file may be a link into their dotfiles, and stays one.
      const real =
        scope === "global"
          ? resolveLinks(current.absolute)
          : workspace.writePath(path, [RULE_PLACES[target].ending, ".md"]);
      await writeAtomically(real, fileWithLesson(real, path, current.edit));
      return current;
    });

  const { absolute, edit: _, action, problems, ...rest } = plan;
  if (target === "cursor" && !request.scope) problems.push(warning("workspace_only", CURSOR_LIMIT));
  return {
    ok: action !== "needs_confirmation",
    action,
    path: workspace.relative(absolute),
    scope,
    target,
    ...rest,
    problems,
  };
}
