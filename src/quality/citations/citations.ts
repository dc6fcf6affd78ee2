import { posix } from "node:path";
import { memoize } from "../../base/data/memoize.ts";
import { plural } from "../../base/text/wording.ts";
import { isCodeFile } from "../../repository/projects/file-roles.ts";
import { Document, type Passage } from "../documents/document.ts";
import type { RunFolder } from "../documents/folder.ts";
import { type CitableFiles, isRunFile } from "./citable-files.ts";
import { quoteFault, quoteFor } from "./quotes.ts";
import { lineReferencesIn, type Mention } from "./scan.ts";

export interface Citation extends Pick<Mention, "cite" | "ranges"> {
  /** Where it is written. */
  file: string;
  line: number;
  /** The file that it names. */
  target?: string;
  /** Why it is broken. */
  reason?: string;
}

/** Lines of the project that a sound citation points at. */
export interface Location {
  path: string;
  first: number;
  last: number;
}

// Any other name before a colon and a number is more often a host, an image or a function than a lost file.
const FILE_KINDS = /\.(mdx?|rst|txt|jsonc?|ya?ml|toml|ini|cfg|xml|html?|s?css|proto|tf|gradle|prisma|graphql)$/i;

export const touches = (a: Location, b: Location): boolean =>
  a.path === b.path && a.first <= b.last && b.first <= a.last;

export const showLocation = ({ path, first, last }: Location): string =>
  `${path}:${first}${last > first ? `-${last}` : ""}`;

/** Finds the citations in the run's documents and holds each against the source. */
export class Citations {
  constructor(
    readonly tree: CitableFiles,
    readonly folder: RunFolder,
  ) {}

  readonly of = memoize((document: Document) => this.#scan(document));

  inText(text: string): Citation[] {
    return this.#scan(new Document("", text));
  }

  within({ document, start, end }: Passage): Citation[] {
    return this.of(document).filter(({ line }) => line > start && line <= end);
  }

  /** The distinct places that a passage soundly cites. The run's own files are no evidence. */
  locations(passage: Passage): Location[] {
    const all = this.within(passage).flatMap(({ target: path, reason, ranges }) =>
      path && !reason && !isRunFile(path) ? ranges.map(([first, last]) => ({ path, first, last })) : [],
    );
    return [...new Map(all.map((location) => [showLocation(location), location])).values()];
  }

  /** True if a passage cites the project, or at least names one of its files. */
  namesCode(passage: Passage): boolean {
    const names = passage.text.match(/(?<![\w./-])[\w./-]+\.[a-z]\w*/gi) ?? [];
    const isOwn = (name: string): boolean => this.tree.find(name).some((path) => !isRunFile(path));
    return this.locations(passage).length > 0 || names.some(isOwn);
  }

  #scan(document: Document): Citation[] {
    const citations: Citation[] = [];
    let earlier: string[] = [];
    for (const [row, line] of document.prose.entries()) {
      if (/^(\s*$|#|\||\d+[.)] )/.test(line)) earlier = [];
      const mentions = lineReferencesIn(line);
      for (const written of mentions) {
        const mention = this.#withSpaces(written, line);
        const targets = mention.path ? this.tree.find(mention.path) : this.#continued(mention, earlier);
        if (targets.length === 0 && !isCodeFile(mention.path) && !FILE_KINDS.test(mention.path)) continue;
        // As in "Node.js:it" or "config.py:see below".
        if (mention.symbol && !mention.cite.includes("::") && line.charAt(mention.start - 1) !== "`") continue;
        const quote = mention.symbol ? undefined : quoteFor(document, row, mention, mentions.length === 1);
        const target = targets.length === 1 ? targets[0] : undefined;
        const reason = target ? this.#fault(mention, target, quote) : this.#unresolved(mention, targets);
        if (target) earlier.push(target);
        else earlier = [];
        citations.push({
          cite: mention.cite,
          ranges: mention.ranges,
          file: document.path,
          line: row + 1,
          target,
          reason,
        });
      }
    }
    return citations;
  }

  /** In a code span a path may hold spaces. */
  #withSpaces(mention: Mention, line: string): Mention {
    const front = /`([^`:]+ )$/.exec(line.slice(0, mention.start))?.[1];
    if (!front || !mention.path || this.tree.find(front + mention.path).length !== 1) return mention;
    return { ...mention, path: front + mention.path, cite: front + mention.cite, start: mention.start - front.length };
  }

  /** A bare `:189` means the latest file of its paragraph that is long enough. */
  #continued({ ranges }: Mention, earlier: readonly string[]): string[] {
    const fits = (path: string): boolean => ranges.every(([, last]) => last <= (this.tree.lines(path)?.length ?? 0));
    const path = earlier.findLast(fits) ?? earlier.at(-1);
    return path ? [path] : [];
  }

  /** A test that only a patch adds can be cited by its name. */
  #isInPatch(...words: string[]): boolean {
    const patches = this.folder.list("patches", /\.patch$/).map((name) => this.folder.text(name) ?? "");
    return patches.some((patch) => words.every((word) => patch.includes(word)));
  }

  #unresolved({ path, symbol }: Mention, targets: readonly string[]): string | undefined {
    if (targets.length > 1) return `${targets.length} files end in this path: ${targets.slice(0, 3).join(", ")}`;
    if (symbol && this.#isInPatch(posix.basename(path), ...symbol.split(/::|\./))) return undefined;
    const [namesake] = this.tree.namesakes(path);
    return `no such file${namesake ? `; there is ${namesake}` : ""}`;
  }

  #fault({ ranges, symbol }: Mention, path: string, quote: string | undefined): string | undefined {
    const lines = this.tree.lines(path);
    if (!lines) return `${path} is not a text file`;
    for (const [first, last] of ranges) {
      if (first < 1) return "lines count from 1";
      if (last < first) return "the range runs backwards";
      if (last > lines.length) return `${path} has ${plural(lines.length, "line")}`;
    }
    const absent = symbol?.split(/::|\./).find((name) => !lines.some((line) => line.includes(name)));
    if (absent && !this.#isInPatch(posix.basename(path), absent)) return `${absent} is not in ${path}`;
    return quote ? quoteFault(quote, path, lines, ranges) : undefined;
  }
}
