import { runCommand } from "../../base/commands/run.ts";
import { describeExit, MAX_REPLY_BYTES, type Program, type ProgramOptions, programFault } from "./program.ts";

/** Starts the command anew for each row. */
export const oneShotProgram = (command: readonly string[], options: ProgramOptions): Program => ({
  async ask(line) {
    const result = await runCommand(command, { ...options, input: `${line}\n`, maxOutputBytes: MAX_REPLY_BYTES + 1 });
    const [stdout, stderr] = [result.stdout.toString(), result.stderr.toString()];
    if (result.timedOut) throw programFault(`did not finish within ${options.timeoutMs / 1000} s`, stderr, stdout);
    if (result.exitCode !== 0) throw programFault(describeExit(result.exitCode), stderr, stdout);
    if (result.stdout.length > MAX_REPLY_BYTES) throw programFault("printed more than 16 MB", "");
    return stdout;
  },
  close() {},
});
