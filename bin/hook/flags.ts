import { resolve } from "node:path";

/** The flags of a plain `plumbline hook` line, or undefined for any other line. */
export function hookFlags(argv: readonly string[], cwd: string): { root?: string; governance: string[] } | undefined {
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
