import { readFileSync } from "node:fs";
import { dirname } from "node:path";
import { sha256 } from "../../base/data/sha256.ts";
import { type GitContext, tryGit } from "../../base/git/run.ts";
import { decodeText } from "../../base/text/encoding.ts";
import { fileSize } from "../../base/text/read.ts";
import type { RunFolder } from "../documents/folder.ts";
import { fileOfBug } from "../run/records.ts";

export type PatchStatus = "applies" | "applied" | "conflicts" | "malformed";

export interface Patch {
  path: string;
  /** One character a byte, so that source in any encoding passes through whole. */
  text: string;
  /** The same whichever line ends a checkout gave the file. */
  hash: string;
}

export interface FileChange {
  path: string;
  removed: number;
}

// Git exits with this for a patch that it cannot parse, and with 1 for one that does not fit.
const UNREADABLE = 128;

export function readPatch(folder: RunFolder, name: string): Patch {
  const path = folder.path(name);
  fileSize(folder.absolute(name), path);
  const raw = readFileSync(folder.absolute(name));
  // PowerShell saves a redirected diff as UTF-16 or with a byte order mark, and git reads neither.
  const marked = /^(\xff\xfe|\xfe\xff|\xef\xbb\xbf|\0\w|\w\0)/.test(raw.toString("latin1", 0, 3));
  const saved = (marked ? Buffer.from(decodeText(raw, path).text) : raw).toString("latin1");
  // Where the headers end in CR too, the whole file was converted.
  const converted = /^(diff --git|\+\+\+) .*\r$/m.test(saved) ? saved.replaceAll("\r\n", "\n") : saved;
  const text = converted.endsWith("\n") ? converted : `${converted}\n`;
  return { path, text, hash: sha256(Buffer.from(text.replaceAll("\r\n", "\n"), "latin1")) };
}

export function patchesOfBug(folder: RunFolder, bug: { key: string }): { test?: Patch; fix?: Patch } {
  const [test, fix] = [/regression[-_]tests?\.patch$/i, /fix\.patch$/i].map((ending) => {
    const name = fileOfBug(folder, bug, "patches", ending);
    return name ? readPatch(folder, name) : undefined;
  });
  return { test, fix };
}

/** The lines that a diff adds, without their `+`. */
export const addedLines = (diff: string): string[] =>
  diff.split(/\r?\n/).flatMap((line) => (/^\+(?!\+\+ )/.test(line) ? [line.slice(1)] : []));

/** Runs `git apply` on plain files, so that paths count from `cwd` also inside a larger repository. */
async function gitApply(context: GitContext, cwd: string, patch: Patch, flags: readonly string[]) {
  const { workspace, env, signal } = context;
  const bounded = { workspace, signal, env: { ...env, GIT_CEILING_DIRECTORIES: dirname(cwd) } };
  const unprefixed = /^diff --git (?!"?a\/)(\S+) \1$|^\+\+\+ (?!"?[a-z]{1,3}\/|\/dev\/null)(\S+)/m.test(patch.text);
  const sameSides = /^--- (\S+).*\n\+\+\+ \1\s/m.test(patch.text);
  const strip = sameSides || (unprefixed && !/^--- (?!\/dev\/null)/m.test(patch.text)) ? ["-p0"] : [];
  // A checkout may have other line ends than the patch.
  const lenient = ["--whitespace=nowarn", "--ignore-space-change"];
  const input = Buffer.from(patch.text, "latin1");
  const { exitCode, stdout, stderr } = await tryGit(bounded, ["apply", ...lenient, ...strip, ...flags], { cwd, input });
  const said = /^(?:error|fatal): (.*)/m.exec(stderr.toString())?.[1] ?? "git refused it";
  const form = /^\*\*\* Begin Patch/m.test(patch.text) ? "it is in the *** Begin Patch format" : "it holds no diff";
  const reason = /^(No valid patches|unrecognized input|patch with only garbage)/.test(said) ? form : said;
  return { ok: exitCode === 0, unreadable: exitCode === UNREADABLE, stdout: stdout.toString(), reason };
}

/** Changes the files in `cwd`, or gives git's reason for changing none. */
export async function applyPatch(context: GitContext, cwd: string, patch: Patch, flags: readonly string[] = []) {
  const { ok, reason } = await gitApply(context, cwd, patch, flags);
  return ok ? undefined : reason;
}

/** The files that a patch touches, or why git cannot read it. */
export async function changesOf(context: GitContext, patch: Patch): Promise<FileChange[] | string> {
  const { ok, stdout, reason } = await gitApply(context, context.workspace.root, patch, ["--numstat", "-z"]);
  if (!ok) return reason;
  const renamed = [...patch.text.matchAll(/^rename from (.+)/gm)].map(([, path = ""]) => ({ path, removed: 1 }));
  const counted = [...stdout.matchAll(/[\d-]+\t([\d-]+)\t([^\0]+)/g)];
  return [...counted.map(([, removed, path = ""]) => ({ path, removed: Number(removed) || 0 })), ...renamed];
}

/** How a patch stands to the files in `cwd`, which it leaves alone. */
export async function statusOf(
  context: GitContext,
  patch: Patch,
  cwd = context.workspace.root,
): Promise<{ status: PatchStatus; reason?: string }> {
  const forwards = await gitApply(context, cwd, patch, ["--check"]);
  if (forwards.ok) return { status: "applies" };
  if (forwards.unreadable) return { status: "malformed", reason: forwards.reason };
  const backwards = await gitApply(context, cwd, patch, ["--check", "--reverse"]);
  return backwards.ok ? { status: "applied" } : { status: "conflicts", reason: forwards.reason };
}
