import { truncateSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import fc from "fast-check";
import MarkdownIt from "markdown-it";
import { describe, expect, test } from "vitest";
import { decodeText, encodeText } from "../../src/base/text/encoding.ts";
import { positionAt } from "../../src/base/text/lines.ts";
import { codeBlock, escapeMarkdown } from "../../src/base/text/markdown.ts";
import { nearest } from "../../src/base/text/nearest.ts";
import { readSource, readText } from "../../src/base/text/read.ts";
import { streamText } from "../../src/base/text/stream.ts";
import { clip, plural } from "../../src/base/text/wording.ts";
import { savedForms } from "../harness/encodings.ts";
import { folder } from "../harness/files.ts";
import { readAll, SEEDED } from "./reading.ts";

const TEXT = "café “déjà vu” – 5 €\nsecond line\n";
const whole = (content) => readText(join(folder({ data: content }), "data"), "data");
const streamed = async (content) => (await readAll(streamText, content)).join("");

describe("decoding", () => {
  test.each(savedForms(TEXT))("%s reads as the plain file does, and is written back as it was", async (_, bytes) => {
    expect(whole(bytes)).toBe(TEXT);
    const document = decodeText(bytes, "data");
    expect(await streamed(bytes)).toBe(document.text);
    expect(encodeText(document.text, document)).toEqual(bytes);
  });

  test("Windows-1252 is not taken for Latin-1", () => {
    expect(whole(Buffer.from([0x93, 0x80, 0xe9, 0x94]))).toBe("“€é”");
  });

  test("text that Windows-1252 cannot hold is written as UTF-8", () => {
    expect(encodeText("é 日", { encoding: "windows-1252", bom: false }).toString()).toBe("é 日");
  });

  test.each([1, 2, 3])("a character that straddles two chunks by %i bytes stays whole", async (bytes) => {
    const text = `${"a".repeat(2 ** 18 - bytes)}😀é`;
    expect(await streamed(text)).toBe(text);
  });

  test("Windows-1252 is recognised after a long plain start", async () => {
    const text = `${"a".repeat(600_000)}é.`;
    expect(await streamed(Buffer.from(text, "latin1"))).toBe(text);
  });

  test("gzip is unpacked, and a cut-off one is named", async () => {
    expect(await streamed(gzipSync(TEXT))).toBe(TEXT);
    await expect(streamed(gzipSync(TEXT).subarray(0, 20))).rejects.toMatchObject({ code: "bad_gzip" });
  });

  test("a file that changes its encoding midway is refused", async () => {
    const bytes = Buffer.concat([Buffer.from(`é${"a".repeat(300_000)}`), Buffer.from("é.", "latin1")]);
    await expect(streamed(bytes)).rejects.toMatchObject({ code: "mixed_encoding" });
  });

  test.each([
    ["Windows-1251", Buffer.from("cff0e8e2e5f220ece8f0", "hex"), "unknown_encoding"],
    ["GBK", Buffer.from("c4e3bac3cac0bde7", "hex"), "unknown_encoding"],
    ["Shift JIS", Buffer.from("82b182f182c982bf82cd", "hex"), "unknown_encoding"],
    ["UTF-8 with a stray byte", Buffer.concat([Buffer.from("café "), Buffer.from("né.", "latin1")]), "mixed_encoding"],
  ])("%s is refused with its line, unless it is source code", async (_, bytes, code) => {
    const content = Buffer.concat([Buffer.from("first\n"), bytes, Buffer.from("\nlast")]);
    const refusal = { code, message: expect.stringMatching(/^data:2: /) };
    expect(() => whole(content)).toThrow(expect.objectContaining(refusal));
    await expect(streamed(content)).rejects.toMatchObject(refusal);
    expect(readSource(join(folder({ data: content }), "data"), "data")).toMatch(/^first\n.+\nlast$/);
  });

  test.each(["„Gruß“ für Größe", "«\xA0Été\xA0» à Noël", "hääyöaie ———— ação"])("%s is Western", (text) => {
    expect(whole(encodeText(text, { encoding: "windows-1252", bom: false }))).toBe(text);
  });

  test.each([
    ["PK\x03\x04rest", /Excel or Word/],
    ["%PDF-1.7", /a PDF/],
    ["\xFF\xFE\0\0a\0\0\0", /UTF-32/],
    ["\0\0\x01\x02\0\0", /binary/],
  ])("%j is refused by its kind", (start, kind) => {
    expect(() => whole(Buffer.from(start, "latin1"))).toThrow(kind);
  });

  test("a missing file, a folder and a huge document are refused by name", () => {
    const root = folder({ huge: "" });
    truncateSync(join(root, "huge"), 65 * 2 ** 20);
    expect(() => readText(join(root, "gone"), "gone")).toThrow("gone does not exist.");
    expect(() => readText(root, "here")).toThrow("here is not a regular file.");
    expect(() => readText(join(root, "huge"), "huge")).toThrow(/huge has 65 MB/);
  });
});

describe("Markdown", () => {
  const markdown = new MarkdownIt({ html: true });
  const hazardous = fc.string({ unit: fc.constantFrom(..."ab 1\\`*_[]()<>|&~#!;:/") });

  test("escaped text renders as itself", () => {
    fc.assert(
      fc.property(hazardous, (text) => {
        expect(markdown.renderInline(`x${escapeMarkdown(text)}x`)).toBe(markdown.utils.escapeHtml(`x${text}x`));
      }),
      SEEDED,
    );
  });

  test("code cannot close its own block", () => {
    const code = "```\n# heading\n````";
    expect(markdown.parse(codeBlock(code), {})).toMatchObject([{ type: "fence", content: `${code}\n` }]);
  });
});

test("positions count every kind of line end once", () => {
  expect(positionAt("a\r\nb\rc\nde", 8)).toEqual({ line: 4, column: 2 });
});

test("the nearest name may differ by a slip, by case or by a prefix", () => {
  const names = ["expected_answer", "question", "output", "id"];
  expect(["qeustion", "OUTPUT", "answer"].map((name) => nearest(name, names)[0])).toEqual([
    "question",
    "output",
    "expected_answer",
  ]);
});

test("clipping says how much is missing and never splits a character", () => {
  expect(clip("short", 3)).toBe("short");
  expect(clip(`ab${"😀".repeat(50)}`, 3)).toBe("ab… [100 more characters]");
});

test("counts are grouped and agree with their noun", () => {
  expect([plural(1, "row"), plural(1319, "row"), plural(0, "entry", "entries")]).toEqual([
    "1 row",
    "1,319 rows",
    "0 entries",
  ]);
});
