import { blocksIn, cellsOf, type Document, fieldOf, type Passage, plain } from "../documents/document.ts";
import type { RunFolder } from "../documents/folder.ts";
import { bugKeysIn, type IdKind, idKey, idPattern, idsIn } from "../documents/ids.ts";
import { itemsUnder } from "../documents/items.ts";

/** A requirement, use case, bug or demoted candidate. */
export interface Entry extends Passage {
  id: string;
  key: string;
}

const REVIEW_VERDICT = /\b(PARTIALLY[ _]SATISFIED|NOT[ _]ASSESSABLE|(?<!\/)SATISFIED|(?<!\/)VIOLATED)\b(?!\/)/;
export const DISMISSED = /\b(retracted|rejected|dismissed|demoted|withdrawn|false[ _-]positive|not a bug|former)\b/i;

function asEntry(passage: Passage, id: string): Entry {
  const title = passage.title.slice(passage.title.indexOf(id) + id.length).replace(/^[\s\]:.—–-]+/, "");
  return { ...passage, id, key: idKey(id), title };
}

/** What a document defines: by headings, or else by list items, paragraphs or rows that open with an id. */
export function entriesOf(document: Document, kind: IdKind): Entry[] {
  const opening = new RegExp(`^\\[?(${idPattern(kind)}(?:\\.?[a-z]\\b)?)(?![\\w/]|\\.\\.)`);
  const entry = (passage: Passage): Entry[] => {
    const id = opening.exec(passage.title)?.[1];
    return id ? [asEntry(passage, id)] : [];
  };
  const headed = document.sections(opening).flatMap(entry);
  if (headed.length > 0) return headed;
  for (const form of ["bullet", "numbered", "paragraph", "row"] as const) {
    const blocks = document.blocks.filter((block) => block.kind === form);
    const entries = blocks.flatMap((block) => {
      const line = document.lines[block.start] ?? "";
      return entry(document.passage(block, form === "row" ? cellsOf(line).join(" ") : plain(line)));
    });
    // Prose can open with an id too, but only a definition sets it off in bold.
    const defined = form === "paragraph" ? entries.filter(({ text }) => text.startsWith("**")) : entries;
    if (defined.length > 0) return defined;
  }
  return [];
}

export const requirementsOf = (folder: RunFolder): Entry[] => entriesOf(folder.document("REQUIREMENTS.md"), "REQ");

export const useCasesOf = (folder: RunFolder): Entry[] =>
  ["REQUIREMENTS.md", "USE_CASES.md"]
    .map((name) => entriesOf(folder.document(name), "UC"))
    .find((entries) => entries.length > 0) ?? [];

/** The fitness-to-purpose scenarios of a `QUALITY.md`. */
export const scenariosIn = (constitution: Document): Passage[] => itemsUnder(constitution, /fitness.*scenarios/i);

export function tierOf(requirement: Entry): number | undefined {
  const stated = fieldOf(requirement, "(?:source |authority )?tier") ?? /\bTier (\d)/i.exec(requirement.title)?.[1];
  const digit = /^(?:tier\W*)?([1-5])\b/i.exec(stated ?? "")?.[1];
  return digit ? Number(digit) : undefined;
}

/** A bug's own file in a subfolder, however many zeros its id has there. */
export const fileOfBug = (folder: RunFolder, bug: { key: string }, subfolder: string, ending: RegExp) =>
  folder.list(subfolder, ending).find((name) => bugKeysIn(name).has(bug.key));

export function challengeVerdict(folder: RunFolder, bug: { key: string }): string | undefined {
  const name = fileOfBug(folder, bug, "challenge", /\.md$/i);
  const verdicts = name && folder.text(name)?.matchAll(/verdict\W{0,10}(CONFIRMED|DOWNGRADED|REJECTED)\b(?! *[|/])/gi);
  return [...(verdicts || [])].at(-1)?.[1]?.toUpperCase();
}

/** Every bug that BUGS.md has an entry for. One that is marked dismissed, or lost its challenge, is not `confirmed`. */
export function bugsOf(folder: RunFolder): (Entry & { confirmed: boolean })[] {
  const document = folder.document("BUGS.md");
  const opensDismissed = new RegExp(`^\\W*${DISMISSED.source}`, "i");
  const dismissedSections = document.sections(DISMISSED).filter(({ title }) => !/BUG-|confirmed/i.test(title));
  return entriesOf(document, "BUG").map((bug) => {
    const dismissed =
      ["(?:closure )?status", "severity"].some((label) => opensDismissed.test(fieldOf(bug, label) ?? "")) ||
      new RegExp(`[[(]${DISMISSED.source}[\\])]`, "i").test(bug.title) ||
      dismissedSections.some(({ start, end, level }) => level > 1 && start < bug.start && bug.start < end) ||
      challengeVerdict(folder, bug) === "REJECTED";
    return { ...bug, confirmed: !dismissed };
  });
}

export const isCalledFixed = (bug: Entry): boolean =>
  /^\W*(fixed|resolved|closed)\b/i.test(fieldOf(bug, "(?:closure )?status") ?? "");

export const confirmedBugs = (folder: RunFolder): Entry[] => bugsOf(folder).filter(({ confirmed }) => confirmed);

export const reviewsOf = (folder: RunFolder): Document[] => [
  ...folder.documents("code_reviews"),
  ...folder.documents(".", /^CODE_REVIEW\.md$/),
];

export const triagesOf = (folder: RunFolder): Document[] => folder.documents("spec_audits", /triage.*\.md$/i);

export const auditsOf = (folder: RunFolder): Document[] =>
  folder.documents("spec_audits", /^(?!.*(prompt|triage)).*auditor.*\.md$/i);

/** The verdicts of a review's second pass, from headings, rows or list items. */
export function verdictsOf(review: Document): { ids: string[]; verdict: string; passage: Passage }[] {
  const passes = review.sections(/^(?!REQ-).*\bpass[ -]?(2|two)\b/i);
  return (passes.length > 0 ? passes : [review.whole]).flatMap((pass) => {
    const headed = review.sections(/^\[?REQ-/).filter(({ start }) => start >= pass.start && start < pass.end);
    const listed = (["row", "bullet", "numbered", "paragraph"] as const)
      .flatMap((kind) => blocksIn(pass, kind))
      .filter((block) => !headed.some(({ start, end }) => block.start >= start && block.start < end))
      .map((block) => review.passage(block, ""));
    return [...headed, ...listed].flatMap((passage) => {
      const found = REVIEW_VERDICT.exec(passage.text) ?? new RegExp(REVIEW_VERDICT, "i").exec(passage.text);
      if (!found) return [];
      const verdict = found[0].toUpperCase().replace("_", " ");
      // One item can hold several verdicts, a sentence each.
      const sentences = passage.title ? [] : passage.text.split(/(?<=\.)\s+(?=REQ-)/);
      if (sentences.length > 1)
        return sentences.flatMap((sentence) => {
          const own = REVIEW_VERDICT.exec(sentence);
          return own ? [{ ids: idsIn(sentence.slice(0, own.index), "REQ"), verdict: own[0], passage }] : [];
        });
      const ids = idsIn(passage.title || passage.text.slice(0, found.index), "REQ");
      return ids.length > 0 ? [{ ids, verdict, passage }] : [];
    });
  });
}
