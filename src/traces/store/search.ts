import type { Context } from "../../base/call/context.ts";
import { invalidArgument } from "../../base/errors/failure.ts";
import type { Span } from "../model/span.ts";
import type { Project } from "./project.ts";
import { readSpans, traceAt } from "./read-traces.ts";

const LONGEST_TURN_MS = 100;
// SQLite cannot be interrupted here, and its time grows faster than the number of words.
const LONGEST_SEARCH = 1000;
const UNSPACED = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}]/gu;

/** With each character a word of its own, a phrase finds text in a script that has no spaces. */
const spaced = (text: string): string => text.replace(UNSPACED, " $& ");

/** Many values are JSON text, in which `\n` or `\u00e9` would otherwise stick to a word. */
const unescaped = (text: string): string =>
  text.replace(/\\+(?:u([0-9a-fA-F]{4})|[nrt])/g, (_all, code?: string) =>
    code ? String.fromCharCode(Number.parseInt(code, 16)) : " ",
  );

/** Every distinct name and value in a trace. */
export function searchableText(spans: readonly Span[]): string {
  const texts = new Set<string>();
  function collect(value: unknown): void {
    if (typeof value === "object") for (const item of Object.values(value ?? {})) collect(item);
    else if (value !== undefined) texts.add(String(value));
  }
  for (const { name, statusMessage, attributes, events = [] } of spans)
    collect([name, statusMessage, attributes, events.map((event) => event.attributes)]);
  return unescaped([...texts].join("\n"));
}

/** Indexes the traces that are new or have changed since the last search. */
export async function updateSearchIndex(context: Context, project: Project): Promise<void> {
  const waiting = project.column<number>(
    "SELECT id FROM traces INDEXED BY unsearchable_traces WHERE project = ? AND NOT searchable",
    project.id,
  );
  for (let done = 0; done < waiting.length; ) {
    const turnEnds = performance.now() + LONGEST_TURN_MS;
    project.write(() => {
      for (const id of waiting.slice(done, done + 5000)) {
        const words = spaced(searchableText(readSpans(project, traceAt(project, id))));
        project.sql("INSERT OR REPLACE INTO search (rowid, words) VALUES (?, ?)").run(BigInt(id), words);
        project.sql("UPDATE traces SET searchable = 1 WHERE id = ?").run(id);
        done++;
        if (performance.now() > turnEnds) break;
      }
    });
    context.progress(done, waiting.length, "traces indexed for search");
    await context.yieldToEventLoop();
  }
}

/** All words must occur. Quotes make a phrase, a final `*` a prefix, and `OR` a choice. Nothing else is syntax. */
export function toMatchQuery(search: string): string {
  if (search.length > LONGEST_SEARCH)
    throw invalidArgument(`A search has at most ${LONGEST_SEARCH} characters, got ${search.length}.`);
  const terms = (search.match(/"[^"]*"|[^\s"]+/g) ?? []).filter((term) => /[\p{L}\p{N}]/u.test(term));
  if (terms.length === 0) throw invalidArgument(`Expected words to search for, got ${JSON.stringify(search)}.`);
  const isChoice = (at: number): boolean =>
    terms[at] === "OR" && at > 0 && at < terms.length - 1 && terms[at - 1] !== "OR";
  return terms
    .map((term, at) => (isChoice(at) ? term : `"${spaced(term.replaceAll('"', ""))}"${term.endsWith("*") ? "*" : ""}`))
    .join(" ");
}
