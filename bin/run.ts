import type { Io } from "../src/host/program.ts";

/** The whole program. Tests call it in process with their own streams. */
export async function run(argv: readonly string[], io: Io): Promise<number> {
  const [{ runCli }, { program }] = await Promise.all([import("../src/host/cli/main.ts"), import("./program.ts")]);
  return runCli(program, argv, io);
}
