import { setTimeout as sleep } from "node:timers/promises";
import * as z from "zod";
import { LazyList } from "../../../src/base/call/lazy-list.ts";
import { runCommand } from "../../../src/base/commands/run.ts";
import { readText } from "../../../src/base/text/read.ts";
import { claimOutput } from "../../../src/base/workspace/output.ts";
import { runCli } from "../../../src/host/cli/main.ts";
import { defineTool, outputArguments, READ_ONLY } from "../../../src/host/tool/definition.ts";

const tool = (name, input, output, run, more = {}) =>
  defineTool({
    name: `toy_${name}`,
    description: `Toy ${name}.`,
    input: z.object(input),
    output: z.object(output),
    annotations: READ_ONLY,
    run,
    ...more,
  });

const echo = tool(
  "echo",
  {
    text: z.string().optional(),
    count: z.int().min(1).optional(),
    loud: z.boolean().optional(),
    names: z.array(z.string()).optional(),
    step: z.object({ line: z.int(), note: z.string().optional() }).optional(),
    rows: z.array(z.record(z.string(), z.unknown())).optional(),
  },
  { got: z.record(z.string(), z.unknown()), root: z.string(), caller: z.string() },
  async (got, { workspace, caller }) => ({ ok: got.text !== "fail", got, root: workspace.root, caller }),
  { cli: { positional: "text" } },
);

const list = tool(
  "list",
  { rows: z.int(), width: z.int().default(50) },
  { rows: z.array(z.string()), notes: z.array(z.string()) },
  async ({ rows, width }) => {
    function* from(offset) {
      for (let at = offset; at < rows; at++) yield String(at).padEnd(width, "é");
    }
    return { ok: true, rows: new LazyList(rows, from), notes: ["a", "b"] };
  },
  { paged: ["rows", "notes"] },
);

const copy = tool(
  "copy",
  { path: z.string(), ...outputArguments(".txt") },
  { text: z.string() },
  async (args, { workspace }) => {
    const output = args.output && (await claimOutput(workspace, args, [".txt"]));
    const text = readText(workspace.readPath(args.path), args.path);
    if (output) await output.write(text);
    return { ok: true, text };
  },
);

const exec = tool(
  "exec",
  { command: z.array(z.string()), publish: z.boolean().optional() },
  { stdout: z.string() },
  async ({ command, publish }, context) => {
    await context.authorizeCommands([command]);
    if (publish) await context.authorizePublishing("post the output");
    const { workspace, env, signal } = context;
    const { stdout } = await runCommand(command, { cwd: workspace.root, env, signal, timeoutMs: 100_000 });
    return { ok: true, stdout: stdout.toString() };
  },
  { cli: { afterDashes: (command) => ({ command }) } },
);

const steps = tool("steps", { steps: z.int() }, {}, async ({ steps }, { progress, signal }) => {
  for (let done = 1; done <= steps; done++) {
    progress(done, steps, "stepping");
    await sleep(120, undefined, { signal });
  }
  return { ok: true };
});

const misbehave = tool("misbehave", { how: z.enum(["print", "throw"]) }, {}, async ({ how }, { env }) => {
  if (how === "throw") throw new TypeError(`bad key ${env.OPENAI_API_KEY}`);
  console.log("a banner");
  process.stdout.write("more noise\n");
  return { ok: true };
});

const VERDICTS = { forbidden: "deny", doubtful: "review" };

/** The host on tools that do nothing but show its rules. */
export const run = (argv, io) =>
  runCli(
    {
      commonTools: [],
      toolsets: {
        toy: async () => ({ name: "toy", purpose: "Toys", tools: [echo, list, copy, exec, steps, misbehave] }),
      },
      judgeCommand: async (_context, command) => ({
        decision: VERDICTS[command.at(-1)] ?? "allow",
        reason: "toy rule",
      }),
    },
    argv,
    io,
  );
