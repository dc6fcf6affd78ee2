import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { parseJson, stringifyJson } from "../../src/base/data/json.ts";
import { editJson, parseConfig } from "../../src/base/data/json-edit.ts";
import { readJsonRecords } from "../../src/base/data/json-records.ts";
import { JsonSplitter } from "../../src/base/data/json-splitter.ts";
import { parseYaml } from "../../src/base/data/yaml.ts";
import { savedForms } from "../harness/encodings.ts";
import { readAll, SEEDED } from "./reading.ts";

describe("values", () => {
  test("Python's bare numbers are numbers, and the same words in a string are left alone", () => {
    expect(parseJson('[NaN, Infinity, -Infinity, "NaN \\" 12345678901234567890"]', "f")).toEqual([
      Number.NaN,
      Number.POSITIVE_INFINITY,
      Number.NEGATIVE_INFINITY,
      'NaN " 12345678901234567890',
    ]);
  });

  test("every 64-bit integer is read and written exactly", () => {
    fc.assert(
      fc.property(fc.bigInt({ min: -(2n ** 63n), max: 2n ** 64n }), (id) => {
        const text = `{"id":${id},"share":0.12345678901234566}`;
        expect(stringifyJson(parseJson(text, "f"))).toBe(text);
      }),
      SEEDED,
    );
  });

  test("a fault is placed in its file", () => {
    expect(() => parseJson('{\n "a": NaN,\n "b" 2}', "f.json", 10)).toThrow(
      "f.json:12:6: invalid JSON: colon expected.",
    );
  });

  test("endless nesting is refused without a crash", () => {
    expect(() => parseJson("[".repeat(200_000), "f")).toThrow(/nested too deeply/);
  });
});

describe("records", () => {
  const ROWS = [{ name: "Zoë" }, { name: "b", list: [1] }];
  const LINES = '{"name":"Zoë"}\n\n{"name":"b","list":[1]}\n';
  const recordsOf = async (content) => (await readAll(readJsonRecords, content)).map((row) => row.value ?? row.error);

  test.each([
    ...savedForms(LINES),
    ["one array", JSON.stringify(ROWS)],
    ["an indented array", JSON.stringify(ROWS, null, 2)],
    ["indented documents", ROWS.map((row) => JSON.stringify(row, null, 2)).join("\n")],
    ["documents with nothing between", ROWS.map((row) => JSON.stringify(row)).join("")],
  ])("%s gives the same records", async (_, content) => {
    expect(await recordsOf(content)).toEqual(ROWS);
  });

  test("bad lines are reported by number, the first included, and the rest is read", async () => {
    expect(await recordsOf(`{"cut": "of\n${LINES}{"a":`)).toEqual([
      expect.stringMatching(/^data:1:/),
      ...ROWS,
      expect.stringMatching(/^data:5:/),
    ]);
  });

  test("a cut-off array gives its whole items and then the fault", async () => {
    expect(await recordsOf('[\n{"a":1},\n{"a":2}\n')).toEqual([
      { a: 1 },
      { a: 2 },
      'data:4: invalid JSON: expected "]", got the end of the file.',
    ]);
  });

  test("the splitter finds the same values wherever the stream is cut", () => {
    fc.assert(
      fc.property(fc.array(fc.jsonValue()), fc.integer({ min: 1, max: 40 }), fc.nat(2), (items, size, indent) => {
        const text = JSON.stringify({ items }, null, indent);
        const splitter = new JsonSplitter((path) => path.length < 2);
        const pieces = [];
        for (let at = 0; at < text.length; at += size) pieces.push(...splitter.push(text.slice(at, at + size), false));
        pieces.push(...splitter.push("", true));
        expect(pieces.map(({ path, text }) => [path, JSON.parse(text)])).toEqual(
          JSON.parse(text).items.map((item, at) => [["items", at], item]),
        );
      }),
      SEEDED,
    );
  });
});

describe("configuration files", () => {
  test("an edit keeps comments, tabs and line ends", () => {
    const before = '{\r\n\t// ours\r\n\t"a": 1\r\n}\r\n';
    expect(editJson(before, "f", ["b"], 2)).toBe('{\r\n\t// ours\r\n\t"a": 1,\r\n\t"b": 2\r\n}\r\n');
    expect(editJson(before, "f", ["a"], 1)).toBe(before);
  });

  test("a broken file is refused with its place", () => {
    expect(() => parseConfig('{\n"a" 1}', "f")).toThrow("f:2:5: invalid JSON: colon expected.");
    expect(() => parseConfig("[]", "f")).toThrow("f must hold one JSON object.");
  });
});

describe("YAML", () => {
  test("keeps long integers, and knows the line of each key", () => {
    const { value, lineOf } = parseYaml("id: 9007199254740993\nrules:\n  - a: 1\n  - b: 2\n    c: 3\n", "f");
    expect(value).toEqual({ id: 9007199254740993n, rules: [{ a: 1 }, { b: 2, c: 3 }] });
    expect([lineOf(["rules", 1, "c"]), lineOf(["rules", 0, "absent"])]).toEqual([5, 3]);
  });

  test.each([
    ["a:\n  b:\xA0c", "f:2:3: invalid YAML: a no-break space"],
    ["a:\n\xA0\xA0b: c", "f:2:1: invalid YAML: a no-break space"],
    ["a:\n  -\xA0b", "f:2:3: invalid YAML: a no-break space"],
    ["```yaml\na: 1\n```", "f:1:1: invalid YAML: it is inside a Markdown code fence"],
  ])("the pasted %j is refused with its cause", (text, message) => {
    expect(() => parseYaml(text, "f")).toThrow(message);
  });

  test("a no-break space inside text is text", () => {
    expect(parseYaml("a: Le prix\xA0:\xA05\xA0€", "f").value).toEqual({ a: "Le prix\xA0:\xA05\xA0€" });
  });

  test("a repeated key is refused with its line", () => {
    expect(() => parseYaml("a: 1\na: 2\n", "f")).toThrow(/^f:2:1: invalid YAML/);
  });
});
