import { resolve } from "node:path";
import { buffer } from "node:stream/consumers";
import type { Context } from "../../base/call/context.ts";
import { LazyList } from "../../base/call/lazy-list.ts";
import { isObject, type JsonObject, parseJson } from "../../base/data/json.ts";
import { Failure, invalidArgument } from "../../base/errors/failure.ts";
import { decodeText } from "../../base/text/encoding.ts";
import { didYouMean } from "../../base/text/nearest.ts";
import { printable } from "../../base/text/printable.ts";
import { readText } from "../../base/text/read.ts";
import { candidateTools, type Io } from "../program.ts";
import { onTerminal, print } from "../terminal/terminal.ts";
import { type Invocation, withContext } from "../terminal/with-context.ts";
import { parseArguments } from "../tool/arguments.ts";
import type { ResultOf, Tool } from "../tool/definition.ts";
import { toJson } from "../tool/serialize.ts";
import { outline } from "./outline.ts";

const READABLE_ROWS = 200;
const PRINTED_AT_ONCE = 1 << 16;

async function printJson(result: JsonObject, io: Io): Promise<void> {
  let text = "";
  for (const [at, [key, value]] of Object.entries(result)
    .filter((entry) => entry[1] !== undefined)
    .entries()) {
    text += `${at ? "," : "{"}${JSON.stringify(key)}:`;
    if (!(value instanceof LazyList)) {
      text += toJson(value, io.env);
      continue;
    }
    let separator = "";
    text += "[";
    for (const item of value.from(0)) {
      text += separator + toJson(item, io.env);
      separator = ",";
      if (text.length < PRINTED_AT_ONCE) continue;
      await print(io, text);
      text = "";
    }
    text += "]";
  }
  await print(io, `${text}}\n`);
}

async function printReadable(tool: Tool, result: JsonObject, io: Io, context: Context): Promise<void> {
  const notes: string[] = [];
  const unshown = tool.cli?.unshown?.(result as ResultOf<Tool["output"]>) ?? [];
  const firstRows = (key: string, list: LazyList<unknown>): unknown[] => {
    const rows: unknown[] = [];
    if (unshown.includes(key)) return rows;
    for (const row of list.from(0)) if (rows.push(row) === READABLE_ROWS) break;
    if (list.total > rows.length) notes.push(`Showing ${rows.length} of ${list.total} ${key}; --json prints them all.`);
    return rows;
  };
  const entries = Object.entries(result).map(([key, value]) => [
    key,
    value instanceof LazyList ? firstRows(key, value) : value,
  ]);
  const shown = JSON.parse(toJson(Object.fromEntries(entries), io.env)) as ResultOf<Tool["output"]>;
  const text = (await tool.cli?.render?.(shown, io, context)) ?? outline(shown);
  // Text from users' files must not drive the terminal.
  await print(io, `${printable([text.trimEnd(), ...notes].join("\n").replaceAll("\r\n", "\n"))}\n`);
}

export async function readArgumentsFile(file: string, cwd: string): Promise<JsonObject> {
  const { parseYaml } = await import("../../base/data/yaml.ts");
  const { value } = parseYaml(readText(resolve(cwd, file), file), file);
  if (isObject(value)) return value;
  throw invalidArgument(`${file} must hold one object that maps argument names to values.`);
}

/** Runs a tool to its end, prints its result and returns the exit code. */
export function runTool(tool: Tool, given: unknown, invocation: Invocation): Promise<number> {
  const { io, json } = invocation;
  const { args } = parseArguments(tool, given);
  return withContext(
    invocation,
    async (context, settle) => {
      const played = !json && onTerminal(io) ? await tool.cli?.interact?.(args, context, io) : undefined;
      if (played !== undefined) return played;
      const { ok, ...fields } = await tool.run(args, context);
      await settle();
      await (json ? printJson({ ok, ...fields }, io) : printReadable(tool, { ok, ...fields }, io, context));
      return ok ? 0 : 1;
    },
    tool.rootless,
  );
}

/** `plumbline call TOOL`, with JSON arguments on stdin. */
export async function callByName(name: string, invocation: Invocation): Promise<number> {
  const tools = await candidateTools(invocation.program, name);
  const tool = tools.find((candidate) => candidate.name === name);
  if (!tool)
    throw new Failure(
      "unknown_tool",
      `There is no tool "${name}".`,
      didYouMean(
        name,
        tools.map((known) => known.name),
      ),
    );
  const { stdin } = invocation.io;
  const text = stdin.isTTY ? "" : decodeText(await buffer(stdin), "stdin").text;
  return runTool(tool, text.trim() ? parseJson(text, "stdin") : {}, invocation);
}
