import type { Context } from "../../base/call/context.ts";
import { runCommand } from "../../base/commands/run.ts";
import { errorCode, Failure } from "../../base/errors/failure.ts";
import { clip } from "../../base/text/wording.ts";

const TIMEOUT_MS = 300_000;

/** gh ran, and said no. */
export class GhFailure extends Failure {
  readonly status: number | undefined;

  constructor(
    action: string,
    readonly reason: string,
  ) {
    super("publish_failed", `gh ${action} failed: ${reason}`);
    this.status = Number(/HTTP (\d{3})/.exec(reason)?.[1]) || undefined;
  }
}

/** Runs the GitHub CLI, which finds the host, the repository and the token by itself. */
export async function gh(
  context: Context,
  args: readonly string[],
  options: { input?: string; cwd?: string } = {},
): Promise<string> {
  const { workspace, signal } = context;
  const env = {
    ...context.env,
    GH_PROMPT_DISABLED: "1",
    GH_NO_UPDATE_NOTIFIER: "1",
    NO_COLOR: "1",
    CLICOLOR_FORCE: "0",
    GH_FORCE_TTY: "",
  };
  const action = args.slice(0, 2).join(" ");
  const run = runCommand(["gh", ...args], { cwd: workspace.root, env, signal, timeoutMs: TIMEOUT_MS, ...options });
  const { exitCode, stdout, stderr, timedOut } = await run.catch((error: unknown) => {
    if (errorCode(error) !== "command_not_found") throw error;
    throw new Failure(
      "command_not_found",
      "Publishing to GitHub needs gh, which was not found.",
      "Install the GitHub CLI, then run: gh auth login",
    );
  });
  if (exitCode === 0) return stdout.toString();
  if (timedOut) throw new Failure("publish_failed", `gh ${action} did not end within ${TIMEOUT_MS / 1000} s.`);
  // After a flag that it does not know, gh prints its whole usage.
  throw new GhFailure(
    action,
    clip(
      stderr
        .toString()
        .split(/\n+Usage:/)[0]
        ?.trim() || `exit code ${exitCode}`,
      400,
    ),
  );
}

export async function ghJson<T>(context: Context, args: readonly string[], input?: string): Promise<T> {
  const text = await gh(context, args, { input });
  try {
    return JSON.parse(text) as T;
  } catch {
    throw new Failure(
      "publish_failed",
      `Expected JSON from gh ${args.slice(0, 2).join(" ")}, got ${JSON.stringify(clip(text, 100))}.`,
    );
  }
}

export interface Repository {
  /** As in `https://github.com`. */
  origin: string;
  /** As in `owner/name`. */
  name: string;
}

/** Calls GitHub's REST API on a path within a repository. */
export function ghApi<T>(
  context: Context,
  { origin, name }: Repository,
  method: string,
  path: string,
  body?: object,
): Promise<T> {
  const args = ["api", `repos/${name}/${path}`, "--hostname", new URL(origin).host, "--method", method];
  return ghJson(context, body ? [...args, "--input", "-"] : args, body && JSON.stringify(body));
}
