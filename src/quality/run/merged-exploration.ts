import * as z from "zod";
import { sha256 } from "../../base/data/sha256.ts";
import { oneLine } from "../../base/text/wording.ts";
import { Document, type Passage } from "../documents/document.ts";
import { itemsOf } from "../documents/items.ts";
import { wordsOf } from "../documents/repetition.ts";
import { readStateComments, stateComment, stateCommentPattern } from "../documents/state-comments.ts";
import { type Candidate, candidatesOf } from "./candidates.ts";
import { findingsOf, HEADINGS, type Iteration, iterationsOf, MERGED } from "./iterations.ts";
import type { Run } from "./run.ts";

// Each merged entry stands between two comments that hold its key and a digest of its text. An entry that still has
// that digest follows its source; any other was edited by hand, and stays. A list of all keys ever merged tells an
// entry that was deleted by hand from a new one.

export const MERGED_TITLE = "# Merged Exploration\n";

const SECTIONS = {
  "Open Exploration Findings": HEADINGS.findings,
  "Quality Risks": HEADINGS.risks,
  "Pattern Deep Dives": /^pattern deep dives$/i,
  "Further Notes": /^further notes/i,
  "Candidate Bugs for Phase 2": HEADINGS.candidates,
};
const ENTRY = /<!-- plumbline:entry (\w+) (\w+) -->\n([\s\S]*?)\n<!-- plumbline:end -->\n*/g;
const TITLE_LENGTH = 120;

interface MergedEntry {
  section: keyof typeof SECTIONS;
  /** What tells it from the other entries of its section. */
  name: string;
  title: string;
  text: string;
}

const digest = (text: string): string => sha256(oneLine(text)).slice(0, 10);
const wrap = (key: string, text: string): string =>
  `<!-- plumbline:entry ${key} ${digest(text)} -->\n${text}\n<!-- plumbline:end -->\n\n`;

/** A passage's text, fit to stand under a heading of level 3. */
function bodyOf({ document, start, end, level }: Passage): string {
  const first = level > 0 ? start + 1 : start;
  const lines = document.lines
    .slice(first, end)
    .map((line, at) => (document.prose[first + at] ? line.replace(/^ *#+(?= )/, "####") : line));
  return lines
    .join("\n")
    .replaceAll("<!-- plumbline:", "<!-- ")
    .replace(/^\|\s*(.*?)\s*\|\s*$/, "$1")
    .trim();
}

function entryOf(
  section: MergedEntry["section"],
  iteration: Iteration,
  passage: Passage,
  title = passage.title,
): MergedEntry {
  // A heading must not repeat a citation, which would then be counted twice.
  const [words = ""] = title.slice(0, 2 * TITLE_LENGTH).split(/\S+\.\w+:\d/);
  const short = words.length > TITLE_LENGTH ? `${words.slice(0, TITLE_LENGTH).replace(/\s+\S*$/, "")} …` : words.trim();
  const text = `### ${iteration.tag} ${passage.level > 0 ? title : short}\n\n${bodyOf(passage)}`.trimEnd();
  return { section, name: `${iteration.number} ${wordsOf(title).join(" ")}`, title: passage.title, text };
}

function candidateEntry({ id, title, iteration, passage, repeats }: Candidate): MergedEntry {
  const entry = entryOf("Candidate Bugs for Phase 2", iteration, passage, `${id}: ${title}`);
  const again = repeats.map(
    (repeat) =>
      `#### Found again in ${repeat.iteration.tag} as ${repeat.id}: ${repeat.passage.level > 0 ? repeat.title : ""}\n\n${bodyOf(repeat.passage)}`,
  );
  return { ...entry, name: id, text: [entry.text, ...again].join("\n\n") };
}

function entriesOfIteration(iteration: Iteration): MergedEntry[] {
  const { document } = iteration;
  const findings = findingsOf(iteration);
  const holdsFinding = ({ start, end }: Passage): boolean =>
    findings.some((one) => one.start >= start && one.start < end);
  const sections = document.sections().filter((one) => one.level === 2 && !holdsFinding(one));
  return [
    ...findings.map((finding) => entryOf("Open Exploration Findings", iteration, finding)),
    ...sections.flatMap((section) => {
      if (HEADINGS.candidates.test(section.title) || /self-check/i.test(section.title)) return [];
      if (HEADINGS.risks.test(section.title))
        return itemsOf(section).map((risk) => entryOf("Quality Risks", iteration, risk));
      return [
        entryOf(HEADINGS.deepDive.test(section.title) ? "Pattern Deep Dives" : "Further Notes", iteration, section),
      ];
    }),
  ];
}

function keyedEntries(run: Run): Map<string, MergedEntry> {
  const entries = new Map<string, MergedEntry>();
  const namesakes = new Map<string, number>();
  for (const entry of [
    ...iterationsOf(run.folder).flatMap(entriesOfIteration),
    ...candidatesOf(run).map(candidateEntry),
  ]) {
    const name = `${entry.section} ${entry.name}`;
    const earlier = namesakes.get(name) ?? 0;
    namesakes.set(name, earlier + 1);
    entries.set(digest(earlier > 0 ? `${name} #${earlier}` : name), entry);
  }
  return entries;
}

/** Adds text at the end of a section, which is made if need be. Demoted candidates stay last. */
export function appendToSection(text: string, heading: string, pattern: RegExp, addition: string): string {
  const document = new Document(MERGED, text);
  const section = document.sections(pattern).findLast(({ level }) => level <= 2);
  const at = section?.end ?? document.section(HEADINGS.demoted)?.start ?? document.lines.length;
  const lines = text.split("\n");
  const parts = [lines.slice(0, at).join("\n"), section ? "" : `## ${heading}`, addition, lines.slice(at).join("\n")];
  return `${parts
    .map((part) => part.trim())
    .filter(Boolean)
    .join("\n\n")}\n`;
}

/** What the merged file should now hold, and the entries that were kept as someone edited them. */
export function mergedText(run: Run): { text: string; kept: string[] } {
  const current = run.folder.text(MERGED) ?? MERGED_TITLE;
  const wanted = keyedEntries(run);
  const merged = new Set(readStateComments(current, "merged", z.array(z.string())).flat());
  const kept: string[] = [];
  let text = current.replace(ENTRY, (whole, key: string, written: string, body: string) => {
    const entry = wanted.get(key);
    merged.add(key);
    if (digest(body) !== written) {
      if (entry && digest(entry.text) !== written) kept.push(entry.title);
      return whole;
    }
    if (!entry) merged.delete(key);
    return !entry ? "" : digest(entry.text) === written ? whole : wrap(key, entry.text);
  });

  // A file that was merged by hand already holds some entries, without our comments.
  const byHand = wordsOf(current.replace(ENTRY, "")).join(" ");
  const isForeign = !stateCommentPattern("merged").test(current);
  const isThere = ({ text: entry }: MergedEntry): boolean => {
    const opening = wordsOf(entry.slice(entry.indexOf("\n"))).slice(0, 12);
    return opening.length > 3 && isForeign && byHand.includes(opening.join(" "));
  };
  const fresh = [...wanted].filter(([key, entry]) => !merged.has(key) && !isThere(entry));
  for (const [heading, pattern] of Object.entries(SECTIONS)) {
    const own = fresh.filter(([, { section }]) => section === heading);
    if (own.length > 0)
      text = appendToSection(text, heading, pattern, own.map(([key, entry]) => wrap(key, entry.text)).join(""));
  }
  if (!new Document(MERGED, text).section(HEADINGS.demoted)) text = `${text.trimEnd()}\n\n## Demoted Candidates\n`;
  const mark = stateComment("merged", [...new Set([...merged, ...wanted.keys()])].sort());
  const marked = stateCommentPattern("merged").test(text)
    ? text.replace(stateCommentPattern("merged"), mark)
    : `${mark}\n\n${text}`;
  return { text: marked, kept };
}
