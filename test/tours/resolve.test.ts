import fc from "fast-check";
import { expect, test } from "vitest";
import { Document } from "../../src/tours/format/document.ts";
import { uniquePattern } from "../../src/tours/player/pattern.ts";
import { resolveLocator } from "../../src/tours/write/resolve.ts";

/** As the player does it. */
const playerLine = (text, { line, pattern }) =>
  line ?? text.slice(0, text.match(new RegExp(pattern, "m")).index).split("\n").length;

const TWO_CLASSES = "class A:\n    def run(self): pass\n\nclass B:\n    @cached\n    def run(self): pass\n";

test.each([
  ["a.py", TWO_CLASSES, { symbol: "B.run" }, 6],
  ["a.py", TWO_CLASSES, { symbol: "run", line: 2 }, 2],
  ["a.go", "package a\n\ntype S struct{}\n\nfunc (s *S) Close() {}\n", { symbol: "S.Close" }, 5],
  ["a.rs", "struct S;\nimpl S {\n    pub fn new() -> S { S }\n}\n", { symbol: "S::new" }, 3],
  ["A.java", "// A\npublic class A {\n  A() {}\n}\n", { symbol: "A" }, 2],
  ["a.scala", "package a\nobject Shop {\n  def pay(): Int = 1\n}\n", { symbol: "pay" }, 3],
  ["a.js", "// use\napp.use = function use(fn) {};\n", { symbol: "app.use" }, 2],
  ["a.rb", "# pay\nclass Cart\n  def pay\n  end\nend\n", { symbol: "pay" }, 3],
  ["a.c", "int pay(void);\n\nstatic int pay(void) {\n  return 0;\n}\n", { symbol: "pay" }, 3],
  ["a.cc", "// Till::pay\nint Shop::pay() {}\nint Till::pay() {}\n", { symbol: "Till::pay" }, 3],
  ["a.kt", "/*\r\nfun pay() {\r\n*/\r\nfun Int.pay() = 1\r\n", { symbol: "pay" }, 4],
  ["a.php", "<?php\nclass Till {\n  function pay() {}\n}\n", { symbol: "Shop\\Till->pay()" }, 3],
  ["a.cc", "class V {\n  V();\n};\nV::V() {}\n", { symbol: "V::V" }, 4],
  ["a.h", "/* int pay(void); */\nint pay(void);\n", { symbol: "pay" }, 2],
  ["a.h", "template <class T>\nstruct Box<T, char> {\n  virtual T get() = 0;\n};\n", { symbol: "Box<T>::get" }, 3],
  ["A.cs", "// namespace Shop\nnamespace Shop;\nclass A {}\n", { symbol: "Shop" }, 2],
  ["A.cs", "partial class A {\n  partial void On();\n  partial void On() {}\n}\n", { symbol: "On" }, 3],
  ["a.kt", "fun Int.slug(): String = a\nfun String.slug() = b\n", { symbol: "String.slug" }, 2],
  ["a.kt", "class A {\n  fun `do it`() {}\n}\n", { symbol: "do it" }, 2],
  ["a.rb", "class Admin::User\nend\n", { symbol: "Admin::User" }, 1],
  ["a.rb", "class A\n  def self.open; end\n  def open; end\nend\n", { symbol: "A.open" }, 2],
  ["a.rb", "class A\n  def self.open; end\n  def open; end\nend\n", { symbol: "A#open" }, 3],
  ["a.swift", "import Shop\nfunc pay() {\n}\n", { symbol: "pay" }, 2],
  ["a.txt", "go\r\nstop\r\n\r\n  go\r\n on\r\n", { quote: "go\non" }, 4],
])("%s: %j with %j is line %i", async (file, text, locator, line) => {
  expect(playerLine(text, await resolveLocator(file, new Document(text), locator))).toBe(line);
});

test("a method that two classes define is ambiguous", async () => {
  await expect(resolveLocator("a.py", new Document(TWO_CLASSES), { symbol: "run" })).rejects.toThrow(
    "Write A.run or B.run",
  );
});

test("whatever a line holds, its pattern lands on it in the player", () => {
  const line = fc.string({ unit: fc.constantFrom(..."ab \t.*+?^$()[]{}|\\/-é"), maxLength: 6 });
  let patterns = 0;
  fc.assert(
    fc.property(fc.array(line, { minLength: 1, maxLength: 8 }), fc.constantFrom("\n", "\r\n"), (lines, end) => {
      const text = lines.join(end);
      for (const at of lines.keys()) {
        const pattern = uniquePattern(new Document(text), at + 1);
        if (pattern) expect(playerLine(text, { pattern })).toBe(at + 1);
        patterns += Number(pattern !== undefined);
      }
    }),
    { seed: 5, numRuns: 500 },
  );
  expect(patterns).toBeGreaterThan(300);
});
