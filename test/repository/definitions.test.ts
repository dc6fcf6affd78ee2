import { expect, test } from "vitest";
import { findDefinitions } from "../../src/repository/languages/common/definitions.ts";
import { parseSource } from "../../src/repository/languages/index.ts";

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
  [
    "a.c",
    '#define MAX 9\n#define GUARD_H\nstruct later;\ntypedef struct cart { int n; } cart;\ntypedef int id;\nstatic int count = 0;\nint add(cart *c);\nstatic char *\nname(void) { int local = 1; each(a, b) { } return ""; }\n#define TWICE(x) (2 * (x))\n',
    ["1 value MAX", "4 type cart", "5 type id", "6 value count", "7 value add", "9 function name", "10 function TWICE"],
  ],
  [
    "macros.c",
    "API_EXPORT const char *WINAPI name(void) { return 0; }\n#ifdef WIDE\nint open(wchar_t *a) {\n#else\nint open(char *a) {\n#endif\n  return 1;\n}\nint close(void) { return 0; }\n",
    ["1 function name", "3 function open", "9 function close"],
  ],
  [
    "a.hpp",
    "namespace shop {\nclass SHOP_API Cart : public Base {\n  int size() const { return 1; }\n  void add();\n};\ntemplate <class T> T& Box<T>::open() { return t; }\n}\nTEST(Cart, Adds) {}\n",
    ["2 type Cart", "3 function Cart.size", "4 value Cart.add", "6 function Box.open"],
  ],
  [
    "A.cs",
    "namespace Shop;\nrecord Line(int N);\nclass Cart {\n  const int Max = 1;\n  [Pure]\n  int Size { get { var local = 1; return local; } }\n  void Add()\n#if FAST\n    => Put([1]);\n#else\n    { }\n#endif\n}\n",
    ["2 type Line", "3 type Cart", "4 value Cart.Max", "6 value Cart.Size", "7 function Cart.Add"],
  ],
  [
    "a.rb",
    "module Shop\n  MAX = 1\n  local = 2\n  class Till::Cart < Base\n    def self.open; end\n    def empty? = true\n  end\nend\n",
    ["1 type Shop", "2 value Shop.MAX", "4 type Till.Cart", "5 function Cart.open", "6 function Cart.empty?"],
  ],
  [
    "a.php",
    "<p>function page() {}</p>\n<?php\ntrait Cart {\n  const MAX = 1;\n  #[Pure]\n  public function add() { $local = 1; }\n}\n",
    ["3 type Cart", "4 value Cart.MAX", "6 function Cart.add"],
  ],
  [
    "A.kt",
    '@Suppress("x")\nclass Cart\n  internal constructor(val n: Int) {\n  companion object { fun open() = Cart(0) }\n  fun add() { val in1 = 1\n    in1.dec() }\n}\nval MAX = 1\nfun Cart.size() = n',
    ["2 type Cart", "4 function Cart.open", "5 function Cart.add", "8 value MAX", "9 function size"],
  ],
])("the definitions of %s", async (path, source, expected) => {
  const file = await parseSource(path, source);
  expect(file.brokenLine).toBeUndefined();
  const found = findDefinitions(file);
  expect(found.map(({ line, kind, owner, name }) => `${line} ${kind} ${owner ? `${owner}.` : ""}${name}`)).toEqual(
    expected,
  );
});
