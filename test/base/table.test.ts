import { stringify } from "csv-stringify/sync";
import fc from "fast-check";
import { expect, test } from "vitest";
import { findColumn } from "../../src/base/data/columns.ts";
import { csvLine } from "../../src/base/data/csv-line.ts";
import { readTable } from "../../src/base/data/table.ts";
import { savedForms } from "../harness/encodings.ts";
import { readAll, SEEDED } from "./reading.ts";

const CLEAN = 'id,name,size\n1,"Zoë, Jr.",3\n2,Ünal,4\n';
const ROWS = [
  { id: "1", name: "Zoë, Jr.", size: "3" },
  { id: "2", name: "Ünal", size: "4" },
];
const rowsOf = async (content) => (await readAll(readTable, content)).map(({ value, error }) => value ?? error);

test.each([
  ...savedForms(CLEAN),
  ["semicolons", "id;name;size\n1;Zoë, Jr.;3\n2;Ünal;4"],
  ["tabs", "id\tname\tsize\n1\tZoë, Jr.\t3\n2\tÜnal\t4\n"],
  ["Excel's separator line", "sep=|\nid|name|size\n1|Zoë, Jr.|3\n2|Ünal|4\n"],
  ["blank rows", `\n${CLEAN.replaceAll("\n", "\n\n,,\n")}`],
  ["a title", `Staff list\n\n${CLEAN}`],
  ["a padded title", `Staff list,,\n,,\n${CLEAN}`],
  ["empty columns at the end", CLEAN.replaceAll("\n", ",,\n")],
  ["spaces in the header", CLEAN.replace("id,name,size", "id, name , size")],
])("%s gives the clean rows", async (_, content) => {
  expect(await rowsOf(content)).toEqual(ROWS);
});

test("a quote inside an unquoted cell is text", async () => {
  expect(await rowsOf('part,size\npipe,5" wide\nnail,2\n')).toEqual([
    { part: "pipe", size: '5" wide' },
    { part: "nail", size: "2" },
  ]);
});

test("a table of one column keeps its header", async () => {
  expect(await rowsOf("question\nWhy?\nHow?\n")).toEqual([{ question: "Why?" }, { question: "How?" }]);
});

test("a bad row is reported with its line in the file, and the rows after it are read", async () => {
  expect(await rowsOf('a,b\n1,"two\nlines"\n\n3\n4,5\n6,7,8\n9,"open\n')).toEqual([
    { a: "1", b: "two\nlines" },
    "data:5: expected 2 cells, as in the header, got 1.",
    { a: "4", b: "5" },
    "data:7: expected 2 cells, as in the header, got 3.",
    "data:8: a quote opens in this row and never closes.",
  ]);
});

test("two columns of one name are refused", async () => {
  await expect(rowsOf("a,b,a\n1,2,3\n")).rejects.toThrow('data:1: the header has two columns named "a".');
});

test("any cells come back as they were written, with any separator", async () => {
  const cell = fc.string({ unit: fc.constantFrom(...'ab ,;\t"\né'), maxLength: 6 });
  const rows = fc.array(fc.record({ id: fc.nat().map(String), first: cell, second: cell }), { minLength: 1 });
  await fc.assert(
    fc.asyncProperty(rows, fc.constantFrom(",", ";", "\t"), async (written, delimiter) => {
      expect(await rowsOf(stringify(written, { header: true, delimiter }))).toEqual(written);
    }),
    SEEDED,
  );
});

test("a column is found in another case, unless two would fit", () => {
  expect(findColumn("expected_output", ["ID", "Expected Output"])).toBe("Expected Output");
  expect(findColumn("id", ["ID", "Id"])).toBeUndefined();
  expect(findColumn("Id", ["ID", "Id"])).toBe("Id");
});

test("written text cannot become a formula, and numbers stay numbers", () => {
  expect(csvLine(["=1+1", "@a", "-5", -5, true, null, "a,b"])).toBe(`'=1+1,'@a,-5,-5,true,,"a,b"\n`);
});
