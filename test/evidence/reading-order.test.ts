import { describe, expect, test } from "vitest";
import { findPhrase } from "../../src/evidence/text/match.ts";
import { text } from "./pdfs.ts";
import { flowOf } from "./sources.ts";

const START = ["The parties have read all of these terms with care.", "The supplier shall deliver the goods within"];
const END = ["thirty days of a written order from the buyer.", "Late goods may be sent back at no cost to anyone."];
const PHRASE = "deliver the goods within thirty days";

const foot = text(START, { y: 650 });
const top = text(END, { y: 110 });
const head = (title = "Supply agreement") => text(title, { y: 80 });
const number = (page) => text(String(page), { x: 300, y: 715 });
const note = (size) => text(["{1} As the schedule defines them, and", "no others."], { y: 690, size });

async function pagesOf(pages, phrase = PHRASE) {
  return findPhrase(await flowOf(pages), phrase).map((match) => match.map(({ line }) => line.page));
}

describe("a sentence runs on", () => {
  test.each([
    ["a page break", [foot], [top]],
    ["running heads and page numbers in the size of the text", [head(), foot, number(1)], [head(), top, number(2)]],
    ["page headers that are drawn first", [number(1), head(), foot], [number(2), head(), top]],
    ["heads that differ but count the pages", [head("Terms 14"), foot], [head("Delivery 15"), top]],
    ["a head on one page only", [foot], [text("Confidential", { y: 40 }), top]],
    ["a small footnote", [foot, note(8)], [top]],
    ["a footnote as large as the text", [foot, note(11)], [top]],
    [
      "a figure with large labels",
      [foot],
      [text("Sales", { y: 100, size: 16 }), text("Figure 2: Sales by year", { y: 200 }), text(END, { y: 240 })],
    ],
    [
      "heads in the side margin",
      [foot, text("Terms", { x: 500, size: 14 })],
      [top, text("Terms", { x: 500, size: 14 })],
    ],
    ["a stamp along the edge", [foot, "BT /R 11 Tf 0 1 -1 0 30 300 Tm (Filed on Monday) Tj ET"], [top]],
  ])("over %s", async (_, first, second) => expect(await pagesOf([first, second])).toEqual([[1, 2]]));

  test("over a column break with a footnote", async () => {
    expect(await pagesOf([[foot, note(8), text(END, { x: 330 })]])).toEqual([[1, 1]]);
  });

  test("in a word that is broken over a page number", async () => {
    const pages = [
      [text([START[0], "The goods are in every way non-"], { y: 650 }), number(1)],
      [text(["refundable once they are opened.", END[1]]), number(2)],
    ];
    expect(await pagesOf(pages, "way nonrefundable")).toEqual([[1, 2]]);
    expect(await pagesOf(pages, "refundable once")).toEqual([]);
  });

  test("in columns that are drawn row by row", async () => {
    const row = (left, y) => [text(left, { y }), text(END[1], { x: 330, y })];
    expect(await pagesOf([[...row(START[1], 300), ...row(END[0], 314)]])).toEqual([[1, 1]]);
  });

  test("past the line numbers of a transcript", async () => {
    const lines = [...Array(10).fill(END[1]), START[1], END[0]];
    const rows = lines.flatMap((line, at) => [
      text(String(at + 1), { x: 30, y: 100 + 24 * at }),
      text(line, { y: 100 + 24 * at }),
    ]);
    expect(await pagesOf([rows])).toEqual([[1, 1]]);
  });
});

describe("nothing is spliced together", () => {
  test.each([
    ["a line at the top of the next page", [foot], [text(["no fewer than", ...END])]],
    ["a line that stands alone at the top", [foot], [text("no fewer than", { y: 84 }), text(END, { y: 130 })]],
    ["a line in small print that carries on", [foot, text("no fewer than", { y: 676, size: 9 })], [top]],
    ["a heading", [foot], [text("Payment", { y: 90, size: 15, bold: true }), top]],
    [
      "a block in small print within a column",
      [text(START), text("no fewer than", { y: 150, size: 8 }), text(END, { y: 190 })],
      [head()],
    ],
  ])("over %s", async (_, first, second) => expect(await pagesOf([first, second])).toEqual([]));

  test("from a sentence and its page number", async () => {
    const pages = [
      [foot, number(1)],
      [top, number(2)],
    ];
    expect(await pagesOf(pages, "goods within 1")).toEqual([]);
    expect(await pagesOf(pages, "1 thirty days")).toEqual([]);
  });

  test("from two headings", async () => {
    const page = (title) => [text(title, { size: 16 }), text(START, { y: 300 })];
    expect(await pagesOf([page("What you may do"), page("Resell the goods")], "you may do resell")).toEqual([]);
  });

  test("from the rows of a table", async () => {
    const row = (cells, y) => cells.map((cell, at) => text(cell, { x: 72 + 200 * at, y }));
    const pages = [
      [...row(["Fee for a late return", "10", "20"], 300), ...row(["Fee for a lost item", "30", "40"], 314)],
    ];
    expect(await pagesOf(pages, "late return 10 20")).toEqual([[1, 1, 1]]);
    for (const phrase of ["late return 20", "late return 30", "10 30", "return Fee for a lost", "1020"])
      expect(await pagesOf(pages, phrase), phrase).toEqual([]);
  });
});
