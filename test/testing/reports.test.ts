import { cpSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { packagePath } from "../../src/base/package/files.ts";
import { splitCoverage } from "../../src/testing/coverage/coverage.ts";
import { readLcov } from "../../src/testing/coverage/line-formats.ts";
import { savedForms } from "../harness/encodings.ts";
import { folder, read } from "../harness/files.ts";
import { contextIn } from "./context.ts";

// The tools in the file names wrote these reports, for a call of fee(60).
const FIXTURES = packagePath("test", "testing", "fixtures");
const cover = (root, ...reports) =>
  splitCoverage({ suites: reports.map((report) => ({ name: report, report })) }, contextIn(root));
const pair = ({ covered, total }) => `${covered}/${total}`;

test.each([
  ["js/vitest.info", "lcov", "3/5", "2/4", "js/fee.js", [3, 6]],
  ["js/vitest.json", "istanbul", "3/5", "2/4", "js/fee.js", [3, 6]],
  ["js/vitest.xml", "cobertura", "3/5", "2/4", "js/fee.js", [3, 6]],
  ["py/coverage-py.xml", "cobertura", "4/6", "2/4", "py/shop/fee.py", [3, 6]],
  ["py/coverage-py.lcov", "lcov", "4/6", "2/4", "py/shop/fee.py", [3, 6]],
  ["java/jacoco.xml", "jacoco", "4/7", "2/4", "java/src/main/java/shop/Fee.java", [3, 6, 9]],
  ["go/go-test.profile", "go", "4/6", "0/0", "go/fee.go", [6, 12]],
])("%s gives its tool's figures, in any encoding", async (report, format, lines, branches, file, missed) => {
  for (const [, bytes] of [["as written", read(FIXTURES, report)], ...savedForms(read(FIXTURES, report))]) {
    const root = folder({ [report]: bytes });
    cpSync(FIXTURES, root, { recursive: true, force: false });
    const { suites, never, problems } = await cover(root, report);
    expect([suites[0].format, pair(suites[0].lines), pair(suites[0].branches)]).toEqual([format, lines, branches]);
    expect([never, problems]).toEqual([[{ file, lines: missed }], []]);
  }
});

test("two formats of one run do not count a branch twice", async () => {
  const { combined, only } = await cover(FIXTURES, "js/vitest.info", "js/vitest.xml");
  expect([pair(combined.branches), only]).toEqual(["2/4", []]);
});

test.each([
  ["SF:a.js\nDA:1,x\nend_of_record", "r:2: expected DA:line,count"],
  ["TN:\nDA:1,1", "r:2: expected SF:"],
  ["SF:a.js\nDA:1,1\n", "r:2: expected end_of_record"],
  ["mode: set\na.go:1.1,2.2 1 1\na.go:3", "r:3: expected file:line.column"],
  ['\n<coverage>\n<class filename="a">\n<line number="x" hits="1"/>', "r:4: expected a count in number"],
  ["<report>\n<package>\n</report>", "r:3: invalid XML"],
  ["<html/>", "r:1: expected Cobertura's"],
  ['{\n"total": {"lines": {}}\n}', "r:2: expected Istanbul's"],
  ['{\n"a.js": {"s": oops}\n}', "r:2"],
  ["", "got an empty file"],
  ["mode: set\n", "at least one file"],
])("%j is refused", async (text, message) => {
  await expect(cover(folder({ r: text }), "r")).rejects.toThrow(message);
});

test("a path that fits two files is matched to neither", async () => {
  const report = "SF:shop/A.java\nDA:1,0\nend_of_record\nSF:C:\\ci\\x\\shop\\A.java\nDA:1,0\nend_of_record\n";
  const { never, problems } = await cover(folder({ "x/shop/A.java": "a", "y/shop/A.java": "a", r: report }), "r");
  expect(never.map(({ file }) => file)).toEqual(["shop/A.java", "x/shop/A.java"]);
  expect(problems).toMatchObject([{ code: "source_not_found" }]);
});

test("LCOV reads the same however its text is cut into pieces", async () => {
  const records = fc.array(fc.tuple(fc.integer({ min: 1, max: 9 }), fc.nat(2)));
  const property = fc.asyncProperty(records, fc.integer({ min: 1, max: 9 }), async (hits, size) => {
    const text = ["SF:a", ...hits.map((pair) => `DA:${pair}`), "end_of_record"].join("\r\n");
    const { files } = await readLcov(text.match(new RegExp(`.{1,${size}}`, "gs")), "r");
    const expected = hits.map(([line]) => [line, hits.some(([other, count]) => other === line && count > 0)]);
    expect(files.get("a").lines).toEqual(new Map(expected));
  });
  await fc.assert(property, { seed: 8 });
});
