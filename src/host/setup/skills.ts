import { existsSync } from "node:fs";
import { join } from "node:path";
import { parseConfig } from "../../base/data/json-edit.ts";
import { sha256 } from "../../base/data/sha256.ts";
import { withNewlines } from "../../base/text/lines.ts";
import { readText } from "../../base/text/read.ts";
import type { FileEdit } from "../program.ts";
import { loadSkill } from "../skills/catalog.ts";

// Claude Code, Copilot and Cursor all read this folder.
const SKILLS_FOLDER = ".claude/skills";
const RECEIPTS = `${SKILLS_FOLDER}/.plumbline.json`;

const digestOf = (text: string): string => sha256(withNewlines(text)).slice(0, 16);

/** Installs or updates the skills. One that a person wrote or edited is named in `kept` and left whole. */
export function skillEdits(root: string, names: readonly string[]): { edits: FileEdit[]; kept: string[] } {
  const textOf = (path: string): string | undefined =>
    existsSync(join(root, path)) ? readText(join(root, path), path) : undefined;
  const receipts = parseConfig(textOf(RECEIPTS) ?? "", RECEIPTS);
  const edits: FileEdit[] = [];
  const kept: string[] = [];
  for (const name of names) {
    const files = Object.entries(loadSkill(name).files).map(([file, text]) => ({ key: `${name}/${file}`, text }));
    const isOurs = files.every(({ key, text }) => {
      const installed = textOf(`${SKILLS_FOLDER}/${key}`);
      return installed === undefined || [receipts[key], digestOf(text)].includes(digestOf(installed));
    });
    if (!isOurs) kept.push(`${SKILLS_FOLDER}/${name}`);
    for (const { key, text } of isOurs ? files : []) {
      receipts[key] = digestOf(text);
      edits.push({
        path: `${SKILLS_FOLDER}/${key}`,
        edit: (current) => (current && digestOf(current) === digestOf(text) ? current : text),
      });
    }
  }
  if (edits.length > 0) edits.push({ path: RECEIPTS, edit: () => `${JSON.stringify(receipts, null, 2)}\n` });
  return { edits, kept };
}
