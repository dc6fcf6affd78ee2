import type { Io } from "../src/host/program.ts";
import { hookFlags } from "./hook/flags.ts";

/** The whole program. Tests call it in process with their own streams. */
export async function run(argv: readonly string[], io: Io, listingFile?: string): Promise<number> {
  // A hook runs before every tool call of an agent, so it loads neither the command line parser nor the tools.
  const flags = hookFlags(argv, io.cwd);
  if (flags) return (await import("../src/policy/hook/hook.ts")).runHook(io, flags);
  const [{ runCli }, { program }] = await Promise.all([import("../src/host/cli/main.ts"), import("./program.ts")]);
  return runCli({ ...program, listingFile }, argv, io);
}
