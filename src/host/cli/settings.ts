import { resolve } from "node:path";
import { Failure } from "../../base/errors/failure.ts";
import { didYouMean } from "../../base/text/nearest.ts";
import type { Program, Settings } from "../program.ts";

export const commaList = (text: string): string[] =>
  text
    .split(",")
    .map((item) => item.trim())
    .filter(Boolean);

export function settingsFrom(options: Record<string, unknown>, cwd: string): Settings {
  const list = (name: string): string[] | undefined => (options[name] as string[] | undefined)?.flatMap(commaList);
  const paths = (name: string): string[] => (list(name) ?? []).map((path) => resolve(cwd, path));
  return {
    root: options.root as string | undefined,
    toolsets: list("toolsets"),
    allowRead: paths("allowRead"),
    allowExec: options.allowExec === true,
    allowPublish: options.allowPublish === true,
    governance: paths("governance"),
  };
}

/** The program with only the toolsets that `--toolsets` names. */
export function narrowed(program: Program, { toolsets: wanted }: Settings): Program {
  if (!wanted) return program;
  const names = program.toolsets.map(({ name }) => name);
  const unknown = wanted.find((name) => !names.includes(name));
  if (unknown !== undefined) {
    const hint = `${didYouMean(unknown, names, 1) ?? ""} The toolsets are ${names.join(", ")}.`.trim();
    throw new Failure("unknown_toolset", `There is no toolset "${unknown}".`, hint);
  }
  return { ...program, toolsets: program.toolsets.filter(({ name }) => wanted.includes(name)) };
}
