import * as z from "zod";
import { markdownTable } from "../../base/text/markdown.ts";
import { plural } from "../../base/text/wording.ts";
import type { RunFolder } from "../documents/folder.ts";
import { readStateComments, stateComment } from "../documents/state-comments.ts";
import { type Gates, PHASES, stageName } from "../gate/gates.ts";
import { verificationOf } from "../gate/verification-run.ts";
import { proofOf } from "../prove/receipts.ts";
import { latestIteration } from "../run/iterations.ts";
import { confirmedBugs } from "../run/records.ts";

const PROGRESS = "PROGRESS.md";
const END = "<!-- plumbline:end -->";
const OUR_PART = /^<!-- plumbline:progress [\s\S]*?^<!-- plumbline:end -->/m;
const BOX = /^(\s*[-*] \[)([ xX])(\] \W*Phase ([1-6])\b)/gm;

const settingsSchema = z.object({ mode: z.enum(["phase", "full"]).optional(), scope: z.array(z.string()).optional() });
export type Settings = z.output<typeof settingsSchema>;

export const settingsOf = (folder: RunFolder): Settings =>
  readStateComments(folder.text(PROGRESS) ?? "", "progress", settingsSchema)[0] ?? {};

/** The phases that PROGRESS.md ticks although their gates have not passed. */
export async function unearnedTicks(gates: Gates): Promise<number[]> {
  const passed: unknown[] = await gates.passed();
  const boxes = [...(gates.run.folder.text(PROGRESS) ?? "").matchAll(BOX)];
  const ticked = new Set(boxes.flatMap((box) => (box[2] === " " ? [] : [Number(box[4])])));
  return [...ticked].filter((phase) => !passed.includes(phase));
}

async function statusLines(gates: Gates, { scope }: Settings): Promise<string[]> {
  const { folder } = gates.run;
  const [due, passed, bugs] = [await gates.firstFailing(), await gates.passed(), confirmedBugs(folder)];
  const failed = due ? (await gates.checks(due)).filter(({ status }) => status === "fail").map(({ id }) => id) : [];
  const rows = bugs.map((bug) => [bug.id, bug.title, proofOf(folder, bug).proof?.verdict ?? "unproven"]);
  const script = verificationOf(folder)?.script;
  return [
    "## Status",
    [
      `- Round: ${latestIteration(folder).tag}`,
      `- Scope: ${scope?.join(", ") ?? "the whole project"}`,
      due ? `- Due: ${stageName(due)}. Failing checks: ${failed.join(", ")}` : "- Every gate passes.",
    ].join("\n"),
    ...(bugs.length > 0 ? ["## Bug Tracker", markdownTable(["Bug", "Title", "Proof"], rows)] : []),
    ...(passed.includes(5)
      ? [
          "## Terminal Gate Verification",
          `BUGS.md confirms ${plural(bugs.length, "bug")}, and the gate of phase 5 passes.`,
        ]
      : []),
    ...(passed.includes(6)
      ? [
          "## Phase 6 Mechanical Closure",
          script ? `verify.sh exited with ${script.exit_code}.` : "Mechanical verification: NOT APPLICABLE",
        ]
      : []),
  ];
}

/** Sets the boxes from the gates and rewrites our own part. All else in the file stays. */
export async function writeProgress(gates: Gates, settings: Settings): Promise<void> {
  const { folder } = gates.run;
  const passed: unknown[] = await gates.passed();
  let text = folder.text(PROGRESS) ?? "# Quality Playbook Progress\n";
  const boxed = [...text.matchAll(BOX)].map((box) => Number(box[4]));
  const boxes = PHASES.filter((phase) => !boxed.includes(phase)).map((phase) => `- [ ] ${stageName(phase)}\n`);
  if (boxes.length > 0) text = `${text.trimEnd()}\n\n${boxes.join("")}`;
  text = text.replace(BOX, (_, open, _tick, rest, phase) => open + (passed.includes(Number(phase)) ? "x" : " ") + rest);
  const ours = [stateComment("progress", settings), ...(await statusLines(gates, settings)), END].join("\n\n");
  await folder.write(
    PROGRESS,
    OUR_PART.test(text) ? text.replace(OUR_PART, () => ours) : `${text.trimEnd()}\n\n${ours}\n`,
  );
}
