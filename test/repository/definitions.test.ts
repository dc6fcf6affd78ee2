import { expect, test } from "vitest";
import { findDefinitions } from "../../src/repository/languages/common/definitions.ts";
import { languageOf, parseSource } from "../../src/repository/syntax/parse.ts";

test.each([
  [
    "a.ts",
    "export const MAX = 1;\nexport class Cart {\n  add() { const local = 1; }\n}\nconst total = () => 0;",
    ["1 value MAX", "2 type Cart", "3 function Cart.add", "5 function total"],
  ],
  ["a.js", "exports.run = function () {};\nexports.size = 2;", ["1 function run"]],
  [
    "a.py",
    "MAX = 1\nclass Cart:\n    @cached\n    def add(self):\n        local = 1\n",
    ["1 value MAX", "2 type Cart", "4 function Cart.add"],
  ],
  ["a.go", "package a\ntype Cart struct{}\nfunc (c *Cart) Add() {}\n", ["2 type Cart", "3 function Cart.Add"]],
  ["a.rs", "struct Cart;\nimpl Cart {\n    fn add(&self) {}\n}\n", ["1 type Cart", "3 function Cart.add"]],
  ["A.java", "class Cart {\n  @Override\n  void add() { int local = 1; }\n}\n", ["1 type Cart", "3 function Cart.add"]],
  ["A.scala", "object Cart {\n  def add(): Int = 1\n}\n", ["1 type Cart", "2 function Cart.add"]],
])("the definitions of %s", (path, source, expected) => {
  const language = languageOf(path);
  const found = findDefinitions(parseSource(language, source), language);
  expect(found.map(({ line, kind, owner, name }) => `${line} ${kind} ${owner ? `${owner}.` : ""}${name}`)).toEqual(
    expected,
  );
});
