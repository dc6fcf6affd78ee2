import { looksGenerated } from "../../repository/projects/file-roles.ts";
import type { Run } from "../run/run.ts";

export interface MeasuredFile {
  path: string;
  length: number;
  /** Lines of code, without blank ones and comments. */
  lines: number;
  branches: number;
}

const LARGEST_LENGTH = 2 ** 20;
const COMMENTS = /^[ \t]*(?:\/\*[\s\S]*?\*\/|"""[\s\S]*?"""|(?:\/\/|#(?![[\w])|--).*)/gm;
const BRANCH = /\b(?:if|elif|elsif|for|while|case|when|catch|except|rescue|match|and|or)\b|&&|\|\||\?\?| \? /g;

/** Counted in the text, which is fast and works in every language. */
export function measure(text: string): { lines: number; branches: number } {
  const code = text.replace(COMMENTS, "");
  return { lines: code.match(/^[ \t]*\S/gm)?.length ?? 0, branches: code.match(BRANCH)?.length ?? 0 };
}

/** Reads each file that a person wrote, one at a time. */
export async function* readSources({ tree, context }: Run, paths: readonly string[]) {
  for (const [at, path] of paths.entries()) {
    context.progress(at, paths.length, "reading the source");
    await context.yieldToEventLoop();
    const text = /\.d\.[cm]?ts$|\.pyi$/.test(path) ? undefined : tree.read(path);
    if (text && text.length <= LARGEST_LENGTH && !looksGenerated(text)) yield { path, text };
  }
}

export async function measureSources(run: Run, paths: readonly string[]): Promise<MeasuredFile[]> {
  const files: MeasuredFile[] = [];
  for await (const { path, text } of readSources(run, paths))
    files.push({ path, length: text.length, ...measure(text) });
  return files;
}

/** Bugs grow with branches far more than with length. */
export const weightOf = ({ lines, branches }: { lines: number; branches: number }): number => lines + 5 * branches;
