import { statSync } from "node:fs";
import type { Context } from "../../base/call/context.ts";
import { Failure, invalidArgument } from "../../base/errors/failure.ts";
import { type Problem, warning } from "../../base/errors/problem.ts";
import { plural } from "../../base/text/wording.ts";
import type { Workspace } from "../../base/workspace/workspace.ts";
import { PdfFile } from "../pdf/file.ts";
import { findPhrase, type Match } from "../text/match.ts";
import { type Page, readPage } from "../text/pages.ts";
import { buildReadingOrder, type ReadingOrder } from "../text/reading-order.ts";
import { pageList } from "../text/wording.ts";
import type { Source } from "./source.ts";

const RUN_OCR =
  "To search text that can only be seen, add a text layer with an OCR program such as ocrmypdf, and use its output.";

interface Extracted {
  version: string;
  pages: Map<number, Page>;
  readingOrder?: ReadingOrder;
}

// Calls come in runs on one source (read, find, build), so the text of the last one is kept.
const lastRead = new WeakMap<Workspace, Extracted>();

/** An open source and its text, which is extracted as it is asked for. */
export class SourceDocument {
  private constructor(
    readonly source: Source,
    readonly file: PdfFile,
    private readonly extracted: Extracted,
    readonly context: Context,
  ) {}

  static use<T>(source: Source, context: Context, work: (document: SourceDocument) => Promise<T>): Promise<T> {
    const { size, ctimeMs, ino } = statSync(source.pdfPath);
    const version = [source.pdfPath, size, ctimeMs, ino].join(" ");
    const last = lastRead.get(context.workspace);
    const extracted = last?.version === version ? last : { version, pages: new Map() };
    lastRead.set(context.workspace, extracted);
    return PdfFile.use(source.pdfPath, source.name, (file) =>
      work(new SourceDocument(source, file, extracted, context)),
    );
  }

  page(number: number): Page {
    const page = this.extracted.pages.get(number) ?? readPage(this.file, number);
    this.extracted.pages.set(number, page);
    return page;
  }

  /** These pages, or all. A source of which nothing can be read is a failure, and not just a run of misses. */
  async pages(numbers?: readonly number[]): Promise<Page[]> {
    const wanted = numbers ?? Array.from({ length: this.file.pageCount }, (_, at) => at + 1);
    const pages: Page[] = [];
    for (const number of wanted) {
      await this.context.yieldToEventLoop();
      pages.push(this.page(number));
      this.context.progress(pages.length, wanted.length, "Reading pages");
    }
    if (pages.length === this.file.pageCount && pages.every(({ lines }) => lines.length === 0)) {
      const cause = pages.some(({ unreadable }) => unreadable)
        ? "is scanned: its pages are pictures, with no text layer"
        : "has no text: it is blank, scanned, or drawn as outlines";
      throw new Failure("no_text", `${this.source.name} ${cause}.`, RUN_OCR);
    }
    return pages;
  }

  async readingOrder(): Promise<ReadingOrder> {
    this.extracted.readingOrder ??= await buildReadingOrder(await this.pages(), () => this.context.yieldToEventLoop());
    return this.extracted.readingOrder;
  }

  async find(phrase: string): Promise<Match[]> {
    await this.context.yieldToEventLoop();
    return findPhrase(await this.readingOrder(), phrase);
  }

  noSuchPage(number: number): Failure {
    const length = plural(this.file.pageCount, "page");
    const hint = "Pages count from 1 in the file's own order, whatever number is printed on them.";
    return invalidArgument(`${this.source.name} has ${length}, so there is no page ${number}.`, hint);
  }
}

/** Warnings for the pages on which a phrase may stand and still not be found. */
export function unreadablePages(pages: readonly Page[]): Problem[] {
  const causes = {
    scanned: "scanned, with no text layer",
    garbled: "in a font that does not say what its letters are",
  };
  return Object.entries(causes).flatMap(([kind, cause]) => {
    const numbers = pages.filter(({ unreadable }) => unreadable === kind).map(({ number }) => number);
    const message = `Nothing can be found on ${pageList(numbers)}: ${cause}. ${RUN_OCR}`;
    return numbers.length > 0 ? [warning(`${kind}_pages`, message)] : [];
  });
}
