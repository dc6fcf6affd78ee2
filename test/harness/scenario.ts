import { text } from "node:stream/consumers";
import { describe, expect, test } from "vitest";
import { connectClient } from "./client.ts";
import { folder } from "./files.ts";
import { launchBuilt, launchInProcess } from "./launch.ts";

export function harnessFor(launch, era) {
  /** Starts a command in `root` and leaves it running. */
  const start = (root, args, options = {}) => launch(args, { cwd: root, ...options });

  /** Runs a command in `root` to its end. */
  async function cli(root, args, { input = "", ...options } = {}) {
    const program = start(root, args, options);
    program.stdin.end(input);
    const [code, stdout, stderr] = await Promise.all([program.exited, text(program.stdout), text(program.stderr)]);
    return { code, stdout, stderr };
  }

  /** A tool's whole, unpaged result, through `plumbline call`. */
  async function whole(root, tool, args = {}, options = {}) {
    const { code, stdout, stderr } = await cli(root, ["call", tool], { ...options, input: JSON.stringify(args) });
    expect(code, stderr).not.toBe(2);
    const result = JSON.parse(stdout);
    expect(code).toBe(result.ok ? 0 : 1);
    return result;
  }

  /**
   * An MCP client on a new server for `root`. Options: `flags`, `env`, `cwd`, `args` (the whole command line), `era`,
   * the client's `name`, its `roots`, and `answer(question)`, which gives it elicitation.
   */
  function connect(root, options = {}) {
    const { flags = [], args = ["serve", "--root", root, ...flags], cwd = folder() } = options;
    return connectClient(launch(args, { ...options, cwd }), options.era ?? era, options);
  }

  return { start, cli, whole, connect };
}

/** Use one of these directly only for what the other cannot show, such as a terminal or a kill. */
export const inProcess = harnessFor(launchInProcess, 2025);
export const built = harnessFor(launchBuilt, 2026);

export const scenarioOn = (first, second) => (name, body) =>
  describe(name, () => {
    test("in process", (context) => body(first, context));
    test("built", (context) => body(second, context));
  });

/** Runs one test twice: in process with a 2025 client, and on the built program over stdio with a 2026 client. */
export const scenario = scenarioOn(inProcess, built);
