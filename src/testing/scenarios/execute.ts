import { mkdir, mkdtemp, readFile, realpath, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import type { Context } from "../../base/call/context.ts";
import { type CommandResult, runCommand } from "../../base/commands/run.ts";
import { Failure } from "../../base/errors/failure.ts";
import type { Scenario } from "./load.ts";
import { readState, type State } from "./state.ts";

export type Way = "command" | "entry";

const MAX_OUTPUT_BYTES = 4 * 2 ** 20;
const SANITIZER_REPORT =
  /^.*(\b(ERROR|WARNING|SUMMARY): \w+Sanitizer\b|:\d+(:\d+)?: runtime error: |^WARNING: DATA RACE).*/m;

export interface Fault {
  code: string;
  message: string;
  /** The run that it is about. A disagreement is about both. */
  run?: Way;
  diff?: string;
}

export interface Observation extends State {
  folder: string;
  exitCode: number | null;
  stdout: string;
  stderr: string;
  /** What is wrong with the run whatever the scenario expects. */
  faults: Fault[];
  /** False if it never came to an end of its own, so that its output means little. */
  finished: boolean;
}

/** What `call-entry.mjs` writes. */
interface EntryOutcome {
  how: "returned" | "exited" | "stalled" | "threw" | "unloadable";
  code?: number;
  error?: string;
  stdout: string;
  stderr: string;
  truncated: boolean;
}

function faultsOf(result: CommandResult, entry: EntryOutcome | undefined, { timeoutMs }: Scenario): Fault[] {
  if (result.timedOut)
    return [{ code: "timeout", message: `It did not end within ${timeoutMs / 1000} s, and was stopped.` }];
  const report = SANITIZER_REPORT.exec(`${result.stderr}\n${entry?.stderr ?? ""}`)?.[0];
  const faults: Record<string, string | false | undefined> = {
    sanitizer: report && `A sanitizer reported: ${report.slice(0, 300)}`,
    crashed: result.exitCode === null && "A signal ended it.",
    too_much_output: (result.truncated || entry?.truncated) && "It printed over 4 MB, which cannot be compared.",
    entry_exited:
      entry?.how === "exited" &&
      `It ended its process with code ${result.exitCode}, and did not return an exit code. ${result.stderr.toString().slice(0, 300)}`.trim(),
    entry_stalled: entry?.how === "stalled" && "It returned a promise that never settles.",
    entry_threw: entry?.how === "threw" && `It threw: ${entry.error}`,
  };
  return Object.entries(faults).flatMap(([code, message]) => (message ? { code, message } : []));
}

/** Runs a scenario one way, in a new folder that is removed afterwards. */
export async function observe(scenario: Scenario, way: Way, context: Context): Promise<Observation> {
  const scratch = await realpath(await mkdtemp(join(tmpdir(), "plumbline-scenario-")));
  const [folder, outcomeFile] = [join(scratch, "work"), join(scratch, "outcome.json")];
  try {
    await mkdir(folder);
    for (const [path, content] of Object.entries(scenario.files)) {
      await mkdir(dirname(join(folder, path)), { recursive: true });
      await writeFile(join(folder, path), content);
    }
    const callsModule = way === "entry" && scenario.entryIsModule;
    const result = await runCommand(scenario.commands[way], {
      cwd: folder,
      env: { ...context.env, PWD: folder, ...scenario.env, ...(callsModule && { PLUMBLINE_OUTCOME: outcomeFile }) },
      input: scenario.stdin,
      timeoutMs: scenario.timeoutMs,
      maxOutputBytes: MAX_OUTPUT_BYTES,
      signal: context.signal,
    });
    const entry: EntryOutcome | undefined = callsModule
      ? await readFile(outcomeFile, "utf8")
          .then(JSON.parse)
          .catch(() => undefined)
      : undefined;
    if (entry?.how === "unloadable")
      throw new Failure(
        "bad_entry",
        `The entry cannot be loaded: ${entry.error}`,
        "Write it as ./module#export, for a function run(args, io) that returns the exit code.",
      );
    return {
      folder,
      exitCode: entry?.code ?? result.exitCode,
      stdout: entry?.stdout ?? result.stdout.toString(),
      stderr: entry?.stderr ?? result.stderr.toString(),
      faults: faultsOf(result, entry, scenario),
      finished: !result.timedOut && entry?.how !== "stalled",
      ...(await readState(folder, scenario, context)),
    };
  } finally {
    await rm(scratch, { recursive: true, force: true, maxRetries: 3 });
  }
}
