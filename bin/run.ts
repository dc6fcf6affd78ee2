import { resolve } from "node:path";
import type { Io } from "../src/host/program.ts";

/** The flags of a plain `plumbline hook` line, or undefined for any other line. */
function hookFlags(argv: readonly string[], cwd: string): { root?: string; governance: string[] } | undefined {
  if (argv[0] !== "hook") return undefined;
  const flags = { root: undefined as string | undefined, governance: [] as string[] };
  for (let at = 1; at < argv.length; at += 2) {
    const [flag, value] = [argv[at], argv[at + 1]];
    if (flag === "--root" && value) flags.root = value;
    else if (flag === "--governance" && value && !value.includes(",")) flags.governance.push(resolve(cwd, value));
    else return undefined;
  }
  return flags;
}

/** The whole program. Tests call it in process with their own streams. */
export async function run(argv: readonly string[], io: Io): Promise<number> {
  // A hook runs before every tool call of an agent, so it loads neither the command line parser nor the tools.
  const flags = hookFlags(argv, io.cwd);
  if (flags) return (await import("../src/policy/hook/hook.ts")).runHook(io, flags);
  const [{ runCli }, { program }] = await Promise.all([import("../src/host/cli/main.ts"), import("./program.ts")]);
  return runCli(program, argv, io);
}
