import { type Block, blocksIn, cellsOf, type Document, type Passage, plain } from "./document.ts";

const LEADING_ID = /^\[?((?:[A-Z]{1,6}-)+[A-Z]?\d+(?:[.-]\d+)?|[A-Z]\d+-\d+)\b/;
const NUMBERED_HEADING = /^(\d+[.):]|(finding|risk|candidate|scenario|comparison|group|discrepancy) +\S*\d)/i;

/** The id that opens a title, such as `CAND-001`, `BUG-HYP-002` or `OF-3`. */
export const leadingId = (title: string): string | undefined => LEADING_ID.exec(title)?.[1];

function titleOf(line: string, kind: Block["kind"]): string {
  if (kind === "row") return cellsOf(line).slice(0, 2).join(" ").replace(/^\d+ /, "");
  const bold = /^\s*(?:[-*+]|\d+[.)])?\s*\*\*(.{20,}?)\*\*/.exec(line)?.[1];
  return plain(bold ?? line);
}

/** Each block owns what follows it up to the next, since details under an item are often not indented. */
function split(section: Passage, blocks: readonly Block[]): Passage[] {
  const { document } = section;
  return blocks.map(({ start, end, kind }, at) => {
    const span = { start, end: kind === "row" ? end : (blocks[at + 1]?.start ?? section.end) };
    return document.passage(span, titleOf(document.lines[start] ?? "", kind));
  });
}

function listedItems(section: Passage): Passage[] {
  const [numbered, bullets, rows, paragraphs] = (["numbered", "bullet", "row", "paragraph"] as const).map((kind) =>
    blocksIn(section, kind),
  ) as [Block[], Block[], Block[], Block[]];
  const opensWithId = ({ start }: Block): boolean => Boolean(leadingId(plain(section.document.lines[start] ?? "")));
  const opensInBold = ({ start }: Block): boolean => /^\*\*[^*]{20,}\*\*/.test(section.document.lines[start] ?? "");
  const named = [bullets.filter(opensWithId), paragraphs.filter((block) => opensWithId(block) || opensInBold(block))];
  const listed = [numbered, ...named].reduce((most, blocks) => (blocks.length > most.length ? blocks : most));
  const chosen = [listed.length > 0 ? listed : bullets, rows].reduce((a, b) => (b.length > a.length ? b : a));
  return split(section, chosen.length > 0 ? chosen : paragraphs);
}

/** The entries of a section, whether they are subheadings, a numbered list, bullets or the rows of a table. */
export function itemsOf(section: Passage): Passage[] {
  const inner = section.document.sections().filter(({ start }) => start > section.start && start < section.end);
  const top = inner.filter((child) => !inner.some(({ start, end }) => start < child.start && child.start < end));
  if (!top[0]) return listedItems(section);
  const lead = listedItems({ ...section, end: top[0].start }).filter(({ text }) => /^\d+[.)] /.test(text));
  return lead.concat(
    top.flatMap((child) => {
      if (leadingId(child.title) || NUMBERED_HEADING.test(child.title)) return [child];
      // A subheading with no id of its own may only group the entries.
      const grouped = itemsOf(child);
      const isEntry = ({ title, text, level }: Passage): boolean =>
        Boolean(leadingId(title)) || (level > 0 ? NUMBERED_HEADING.test(title) : /^\d+[.)] /.test(text));
      return grouped.some(isEntry) ? grouped : [child];
    }),
  );
}

export function itemsUnder(document: Document, heading: RegExp): Passage[] {
  const section = document.section(heading);
  return section ? itemsOf(section) : [];
}
