import { readFileSync } from "node:fs";
import fc from "fast-check";
import { afterEach, expect, test, vi } from "vitest";
import { Language, Parser } from "web-tree-sitter";
import { packagePath } from "../../src/base/package/files.ts";
import { rewrite, withoutConditionals } from "../../src/repository/languages/common/readings.ts";
import { LANGUAGES, languageOf, parseSource } from "../../src/repository/languages/index.ts";
import { isCodeFile } from "../../src/repository/projects/file-roles.ts";
import { notParsed, parseFiles } from "../../src/repository/sources/parse-files.ts";
import { parse } from "../../src/repository/syntax/parser.ts";
import { folder } from "../harness/files.ts";
import { contextIn } from "../testing/context.ts";

afterEach(() => vi.useRealTimers());

// An annotation at the very end of a text sends this grammar into an endless loop.
const HANGS = [languageOf("a.kt").grammars[".kt"], "val a = 1\n@Test"];

test("a tree has the nodes, fields and lines that the library's own interface shows", async () => {
  await Parser.init();
  const grammar = await Language.load(packagePath("node_modules", languageOf("a.ts").grammars[".ts"]));
  const parser = new Parser().setLanguage(grammar);
  const theirs = (node) => [
    [node.type, node.isNamed, node.text, node.startPosition.row + 1, node.previousSibling?.text],
    node.childrenForFieldName("name").map(({ text }) => text),
    node.children.map(theirs),
  ];
  const ours = (node) => [
    [node.kind, node.isNamed, node.text, node.line, node.previous?.text],
    node.fields("name").map(({ text }) => text),
    node.children.map(ours),
  ];
  const own = readFileSync(packagePath("src", "repository", "syntax", "parser.ts"), "utf8");
  for (const text of [own, `const a = "${"é😀".repeat(300)}"; let 𝒳${"a𝒳".repeat(200)} = 1`, "class A { ) f(", ""])
    expect(ours((await parseSource("a.ts", text)).root)).toEqual(theirs(parser.parse(text).rootNode));
});

test("a text that hangs the parser costs only its own result", async () => {
  await parse(HANGS[0], "\n");
  vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout"] });
  const [hung, next] = [parse(...HANGS), parseSource("a.py", "def f(): pass")];
  vi.advanceTimersToNextTimer();
  expect(await hung).toBeUndefined();
  expect((await next).nodes("function_definition")).toHaveLength(1);
});

test("that text is read when it comes as a Kotlin file", async () => {
  expect((await parseSource("a.kt", HANGS[1])).nodes("property_declaration")).toHaveLength(1);
});

test("a grammar that is not installed is an error that says what to do", async () => {
  await expect(parse("tree-sitter-absent.wasm", "")).rejects.toMatchObject({
    code: "missing_dependency",
    hint: expect.stringContaining("Install"),
  });
});

test("a file that does not parse is named, and the rest goes on", async () => {
  const texts = {
    "a.rb": "def a; end",
    "b.cs": "class B {\n ) ) void (",
    "c.txt": "",
    "d.php": "<?php function d() {}",
  };
  const [broken, read] = [[], []];
  const options = { read: (path) => texts[path], onBroken: (place) => broken.push(place) };
  for await (const file of parseFiles(contextIn(folder()), Object.keys(texts), options)) read.push(file.path);
  expect(read).toEqual(["a.rb", "b.cs", "d.php"]);
  expect(notParsed(broken)).toMatchObject([
    { code: "not_parsed", file: "b.cs", message: expect.stringContaining("b.cs:") },
  ]);
});

test("code nested deeper than the stack is read", async () => {
  const file = await parseSource("a.js", `${"[".repeat(50_000)}${"]".repeat(50_000)}`);
  expect(file.nodes("array")).toHaveLength(50_000);
});

test("every ending of every language is one of a code file", () => {
  const endings = LANGUAGES.flatMap(({ grammars }) => Object.keys(grammars));
  expect(endings.filter((ending) => !isCodeFile(`a${ending}`))).toEqual([]);
});

test("every reading of a text keeps its offsets", () => {
  const pieces = [
    ...[
      "#if A\n",
      "#else\n",
      "#endif\n",
      "TEST(a, b)",
      "TEST()",
      "A_B",
      "API ",
      "class ",
      "int ",
      "f(",
      ")",
      "{",
      " }",
      ";",
    ],
    ...["\n", "  ", '"', "'", "//", "/*", "*/", "@A(", "set = ", "g<B> {", "constructor(", "😀"],
  ];
  fc.assert(
    fc.property(fc.array(fc.constantFrom(...pieces), { maxLength: 30, size: "max" }), (parts) => {
      const text = parts.join("");
      for (const { readings } of LANGUAGES)
        for (const reading of readings?.(text) ?? []) expect([text.length, text.length + 1]).toContain(reading.length);
    }),
    { seed: 3, numRuns: 2000 },
  );
});

test.each([
  ["whole statements keeps both branches", "#if A\na();\n#else\nb();\n#endif\n", "a(); b();"],
  ["a part of one keeps the first", "#if A\nif (a) {\n#else\nif (b) {\n#endif\n}", "if (a) { }"],
])("a conditional around %s", (_, text, kept) => {
  expect(withoutConditionals(text).replace(/\s+/g, " ").trim()).toBe(kept);
});

test("a pattern that would take too long leaves the text as it is", () => {
  const text = `${"a".repeat(30_000)}!`;
  expect(rewrite(text, [[/(a+)+$/g], [/!/g]])).toBe(text);
});
