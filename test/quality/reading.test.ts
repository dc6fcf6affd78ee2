import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { lineReferencesIn } from "../../src/quality/citations/scan.ts";
import { Document } from "../../src/quality/documents/document.ts";
import { itemsUnder } from "../../src/quality/documents/items.ts";
import { isVague } from "../../src/quality/run/candidates.ts";
import { entriesOf, verdictsOf } from "../../src/quality/run/records.ts";
import { openRun } from "../../src/quality/run/run.ts";
import { folder } from "../harness/files.ts";
import { contextFor } from "./in-process.ts";

const CODE = `def last(items):\n    if not items:\n        return None\n    return items[len(items)]\n${"pass\n".repeat(10)}x = call(1, 'a')\n`;

async function cited(text) {
  const names = [
    "app/core.py",
    "a/util.py",
    "b/util.py",
    "app/(admin)/[id]/page.py",
    "my docs/read me.py",
    "Makefile",
    "ignored/notes.md",
  ];
  const root = folder({ ...Object.fromEntries(names.map((name) => [name, CODE])), ".gitignore": "ignored/\n" });
  return (await openRun(contextFor(root))).citations.inText(text);
}

describe("citations", () => {
  test.each([
    ["`app/core.py:1-4` and core.py:2–3.", ["app/core.py:1-4", "core.py:2–3"]],
    ["(app/core.py:1-2,4, 7) or core.py:3/4, 12 callers", ["app/core.py:1-2,4, 7", "core.py:3/4"]],
    ["[it](app/core.py#L2-L3) and [core.py:1](app/core.py)", ["app/core.py#L2-L3", "core.py:1"]],
    ["`app/(admin)/[id]/page.py:3` ([id]/page.py:4)", ["app/(admin)/[id]/page.py:3", "[id]/page.py:4"]],
    ["`core.py:1`, then `:4` and :5+", ["core.py:1", ":4", ":5+"]],
    ["`core.py` line 4, `core.py::last`, `core.py:last`", ["core.py line 4", "core.py::last", "core.py:last"]],
    [
      "app\\core.py:4:11, /home/me/x/app/core.py:2, `.../core.py:1`",
      ["app\\core.py:4:11", "/home/me/x/app/core.py:2", ".../core.py:1"],
    ],
    [
      "`my docs/read me.py:2`, Makefile:3, ignored/notes.md:1",
      ["my docs/read me.py:2", "Makefile:3", "ignored/notes.md:1"],
    ],
    ["https://a.org/x.py:80 at 10:30, localhost:3000, example.com:443, 127.0.0.1:80, node:20, port :8080", []],
    ["`core.py:4`: `return items[ len(items) ]`", ["core.py:4"]],
    ['`call(1, "a")` at core.py:15, and `last()` (core.py:4)', ["core.py:15", "core.py:4"]],
    ["`core.py:2` has `if not items: ... return None`", ["core.py:2"]],
    ["There is no `check(items)` at `core.py:4`.", ["core.py:4"]],
    ["`core.py:2-3`:\n\n```python\nif not items:  # a guard\n    return None\n```", ["core.py:2-3"]],
  ])("are sound in %s", async (text, cites) => {
    expect((await cited(text)).map(({ cite, reason }) => reason ?? cite)).toEqual(cites);
  });

  test.each([
    ["ghost.py:3", "no such file"],
    ["lib/core.py:3", "no such file; there is app/core.py"],
    ["ore.py:3", "no such file"],
    ["../../etc/passwd.txt:1", "no such file"],
    ["util.py:3", "2 files end in this path: a/util.py, b/util.py"],
    ["core.py:3,16", "app/core.py has 15 lines"],
    ["core.py:0", "lines count from 1"],
    ["core.py:4-2", "the range runs backwards"],
    ["core.py::first", "first is not in app/core.py"],
    ["`first()` at `core.py:4`", "`first()` is not in app/core.py"],
    ["`core.py:4`: `items[len(items) - 1]`", "the quoted `items[len(items) - 1]` is not in app/core.py"],
    ["`core.py:12` reads `return None`", "the quoted `return None` stands at line 3"],
    ["At core.py:2:\n```\nif items:\n    return None\n```", "the quoted `if items:` is not in app/core.py"],
  ])("%s is broken", async (text, reason) => {
    expect((await cited(text)).map((citation) => citation.reason)).toEqual([reason]);
  });

  test("are found whatever stands around them", () => {
    const path = fc.stringMatching(/^[a-z_]{1,8}(\/[a-z\d_-]{1,8}){0,3}\.(py|ts)$/);
    const around = fc.constantFrom(["`", "`"], ["(", ")."], ["**", "**"], ["| ", " |"], ['"', '",'], ["见：", "。"]);
    const property = fc.property(path, fc.integer({ min: 1, max: 9999 }), around, (file, line, [before, after]) => {
      expect(lineReferencesIn(`See ${before}${file}:${line}${after}`)).toMatchObject([
        { path: file, ranges: [[line, line]] },
      ]);
    });
    fc.assert(property, { seed: 7 });
  });
});

test.each([
  "1. One\n   - detail\n2. Two\n- detail at the margin",
  "- **OF-1 — One**\n  more\n- **OF-2 — Two**",
  "### F-01: One\n- a\n- b\n- c\n### F-02: Two\n1. step\n2. step\n3. step",
  "### Parser\n1. One\n### Printer\n2. Two",
  "| ID | What |\n|--|--|\n| CB-1 | One |\n| CB-2 | Two |",
  "Intro.\n\n**F-1.** One\n\n**F-2.** Two",
  "- One\n- Two\n\n```\n## Not a heading\n- three\n```",
])("two findings are read from %j", (body) => {
  const items = itemsUnder(new Document("", `## Findings\n\n${body}\n\n## Next\n\n1. Other`), /findings/i);
  expect(items.map(({ title }) => /One|Two/.exec(title)?.[0])).toEqual(["One", "Two"]);
});

test.each([
  ["BUG", "### BUG-001: Title", "BUG-1"],
  ["BUG", "## BUG-H1 — Title", "BUG-H1"],
  ["UC", "- **UC-01** — Title", "UC-1"],
  ["UC", "### UC-1.a: Title", "UC-1.A"],
  ["REQ", "| Id | Name |\n|-|-|\n| REQ-012 | Title |", "REQ-12"],
])("a %s is defined by %j", (kind, text, key) => {
  expect(entriesOf(new Document("", text), kind)).toMatchObject([{ key, title: "Title" }]);
});

test("verdicts are read from headings, rows and sentences", () => {
  const text = `## Pass 2\n\nGive REQ-009 a SATISFIED/VIOLATED verdict.\n
- REQ-001 VIOLATED at a. REQ-002/003 SATISFIED.\n\n| R | V |\n|-|-|\n| REQ-004 | Partially satisfied |\n
### REQ-005: Title\n**Status**: NOT ASSESSABLE`;
  expect(
    verdictsOf(new Document("", text))
      .map(({ ids, verdict }) => `${ids} ${verdict}`)
      .sort(),
  ).toEqual(["REQ-001 VIOLATED", "REQ-002,REQ-003 SATISFIED", "REQ-004 PARTIALLY SATISFIED", "REQ-005 NOT ASSESSABLE"]);
});

test.each([
  ["needs more investigation", true],
  ["TBD", true],
  ["Look into it further and see whether this is really a problem in the code", true],
  ["Re-promote if more evidence turns up later", true],
  ["Show that the permissive behavior violates a documented contract", false],
  ["Show that parse() returns NaN for an empty string", false],
  ["Zeigen, dass ein leerer Warenkorb den Rabatt erhält", false],
])("%j is vague: %s", (text, vague) => {
  expect(isVague(text)).toBe(vague);
});
