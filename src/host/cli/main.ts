import { Argument, Command, CommanderError } from "commander";
import { Failure, invalidArgument } from "../../base/errors/failure.ts";
import { packageVersion } from "../../base/package/files.ts";
import { didYouMean } from "../../base/text/nearest.ts";
import { printable } from "../../base/text/printable.ts";
import { type ExtraCommand, type Io, loadToolsets, type Program, type Toolset, toolsOf } from "../program.ts";
import { settingsFrom } from "../settings.ts";
import type { Invocation } from "../terminal/with-context.ts";
import { commandWordsOf } from "../tool/command-names.ts";
import type { Tool } from "../tool/definition.ts";
import { errorBody } from "../tool/serialize.ts";
import { argumentsFromFlags, collect, declareFlags } from "./flags.ts";

const CLIENTS = ["claude", "copilot", "vscode", "cursor"];
const EXIT_ERROR = 2;

/** Gives a command its action, which returns the exit code. */
type OnRun = (command: Command, action: (invocation: Invocation) => Promise<number>) => void;

/** A command line, cut at `--`. */
interface Line {
  words: string[];
  afterDashes: string[];
}

function rootCommand(io: Io): Command {
  return new Command("plumbline")
    .description("An MCP server and CLI whose tools check an agent's work against the evidence.")
    .version(packageVersion())
    .option("--root <folder>", "The workspace (default: PLUMBLINE_ROOT, else the working directory)")
    .option("--json", "Print the whole result as JSON")
    .option("--governance <file>", "A policy file to enforce too (repeatable)", collect)
    .option("--toolsets <names>", "Server: offer only these toolsets", collect)
    .option("--allow-read <folder>", "Server: let tools read this folder too (repeatable)", collect)
    .option("--allow-exec", "Server: run commands that the model chose without asking")
    .option("--allow-publish", "Server: publish without asking")
    .configureHelp({ showGlobalOptions: true })
    .configureOutput({ writeOut: (text) => io.stdout.write(text), writeErr: (text) => io.stderr.write(text) })
    .exitOverride();
}

function groupIn(root: Command, name: string, description = ""): Command {
  return root.commands.find((command) => command.name() === name) ?? root.command(name).description(description);
}

function addTool(group: Command, tool: Tool, { words, afterDashes }: Line, onRun: OnRun): void {
  const summary = tool.description.split(/(?<=\.) /)[0] as string;
  const command = group.command(commandWordsOf(tool)[1]).summary(summary).description(tool.description);
  // Making flags from a schema takes time, and only the command that is named needs them.
  if (words.includes(command.name())) declareFlags(command, tool);
  if (tool.cli?.afterDashes) command.usage(`${command.usage()} [-- command...]`);
  onRun(command, async (invocation) => {
    const { readArgumentsFile, runTool } = await import("./run-tool.ts");
    if (afterDashes.length > 0 && !tool.cli?.afterDashes)
      throw invalidArgument(`${tool.name} takes no command after "--".`);
    const file = command.getOptionValue("args") as string | undefined;
    const args = {
      ...(file && (await readArgumentsFile(file, invocation.io.cwd))),
      ...(await argumentsFromFlags(command, tool)),
      ...(afterDashes.length > 0 && tool.cli?.afterDashes?.(afterDashes)),
    };
    return runTool(tool, args, invocation);
  });
}

function addExtraCommand(root: Command, extra: ExtraCommand, afterDashes: string[], onRun: OnRun): void {
  const [first = "", ...rest] = extra.usage.split(" ");
  const inGroup = /^\w/.test(rest[0] ?? "");
  const command = (inGroup ? groupIn(root, first).command(rest.join(" ")) : root.command(extra.usage)).description(
    extra.description,
  );
  for (const [flags, help] of Object.entries(extra.options ?? {})) command.option(flags, help);
  onRun(command, async (invocation) => {
    const { withContext } = await import("../terminal/with-context.ts");
    const call = { operands: [...command.args, ...afterDashes], options: command.optsWithGlobals(), io: invocation.io };
    return withContext(invocation, (context) => extra.run({ ...call, context }));
  });
}

function addHostCommands(root: Command, toolsets: readonly Toolset[], onRun: OnRun): void {
  const serve = async ({ program, settings, io }: Invocation): Promise<number> =>
    (await import("../mcp/serve.ts")).serve(program, settings, io);
  onRun(root.command("serve").description("Serve MCP on stdin and stdout"), serve);
  onRun(root, async (invocation) => {
    const [unknown] = root.args;
    if (unknown === undefined) return invocation.io.stdin.isTTY ? root.help() : serve(invocation);
    const names = root.commands.map((command) => command.name());
    throw new Failure("unknown_command", `There is no command "${unknown}".`, didYouMean(unknown, names, 1));
  });

  const call = root.command("call <tool>").description("Run a tool with JSON arguments on stdin, and print JSON");
  onRun(call, async (invocation) => (await import("./run-tool.ts")).callByName(call.args[0] as string, invocation));

  const setup = root
    .command("setup")
    .description("Add the server and its skills to a client's configuration in this workspace")
    .addArgument(new Argument("[client]", "Default: the clients that this workspace already uses").choices(CLIENTS))
    .option("--dry-run", "Show the changes and write nothing");
  for (const { flag, description } of toolsets.flatMap(({ setupOptions = [] }) => setupOptions))
    setup.option(`--${flag}`, description);
  onRun(setup, async (invocation) =>
    (await import("../setup/setup.ts")).setup(setup.args[0], setup.opts(), invocation),
  );

  const doctor = root.command("doctor").description("Say what works on this machine, and how to fix what does not");
  onRun(doctor, async (invocation) => (await import("../doctor/doctor.ts")).doctor(invocation));
  // Set last, or the commands above would inherit it.
  root.allowExcessArguments().helpCommand(true);
}

function addToolCommands(
  root: Command,
  program: Program,
  toolsets: readonly Toolset[],
  line: Line,
  onRun: OnRun,
): void {
  for (const tool of toolsOf(program, toolsets)) {
    const purpose = toolsets.find(({ tools }) => tools.includes(tool))?.purpose;
    const [name] = commandWordsOf(tool);
    const group = groupIn(root, name, purpose ?? "Read a skill's guidance");
    addTool(group, tool, line, onRun);
  }
  for (const extra of toolsets.flatMap(({ commands = [] }) => commands))
    addExtraCommand(root, extra, line.afterDashes, onRun);
}

/** Serving and `call` load a toolset when a call names it. Help, and commands outside a group, need them all. */
async function toolsetsFor(program: Program, words: string[], io: Io): Promise<Toolset[]> {
  const { operands, unknown } = rootCommand(io).parseOptions(words);
  const [first = io.stdin.isTTY || unknown.length > 0 ? "help" : "serve"] = operands;
  return first === "serve" || first === "call" ? [] : loadToolsets(program, first);
}

function reportError(error: unknown, io: Io, json: boolean): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : EXIT_ERROR;
  const body = errorBody(error, io.env, io.stderr);
  const { message, hint } = body.error;
  if (json) io.stdout.write(`${JSON.stringify(body)}\n`);
  io.stderr.write(printable(`error: ${message}\n${hint ? `hint: ${hint}\n` : ""}`));
  return EXIT_ERROR;
}

/** Runs one command line and returns its exit code: 0 for ok, 1 for not ok, 2 for an error. */
export async function runCli(program: Program, argv: readonly string[], io: Io): Promise<number> {
  const dashes = argv.includes("--") ? argv.indexOf("--") : argv.length;
  const words = argv.slice(0, dashes);
  const root = rootCommand(io);
  let exitCode = 0;
  let json = false;
  const onRun: OnRun = (command, action) =>
    command.action(async () => {
      json = root.opts().json === true || command.name() === "call";
      exitCode = await action({ program, settings: settingsFrom(root.opts(), io.cwd), io, json });
    });
  try {
    const toolsets = await toolsetsFor(program, words, io);
    addToolCommands(root, program, toolsets, { words, afterDashes: argv.slice(dashes + 1) }, onRun);
    addHostCommands(root, toolsets, onRun);
    await root.parseAsync(words, { from: "user" });
    return exitCode;
  } catch (error) {
    return reportError(error, io, json);
  }
}
