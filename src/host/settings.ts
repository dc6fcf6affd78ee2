import { resolve } from "node:path";
import { Failure } from "../base/errors/failure.ts";
import { didYouMean } from "../base/text/nearest.ts";

export const commaList = (text: string): string[] =>
  text
    .split(",")
    .map((item) => item.trim())
    .filter(Boolean);

/** The flags that the server and every command share. Paths are absolute. */
export type Settings = ReturnType<typeof settingsFrom>;

export function settingsFrom(options: Record<string, unknown>, cwd: string) {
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

/** Only the toolsets that `--toolsets` names. */
export function enabledToolsets<T extends { name: string }>(toolsets: T[], { toolsets: wanted }: Settings): T[] {
  if (!wanted) return toolsets;
  const names = toolsets.map(({ name }) => name);
  const unknown = wanted.find((name) => !names.includes(name));
  if (unknown !== undefined) {
    const hint = `${didYouMean(unknown, names, 1) ?? ""} The toolsets are ${names.join(", ")}.`.trim();
    throw new Failure("unknown_toolset", `There is no toolset "${unknown}".`, hint);
  }
  return toolsets.filter(({ name }) => wanted.includes(name));
}
