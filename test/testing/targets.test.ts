import fc from "fast-check";
import { expect, test } from "vitest";
import * as z from "zod";
import { describeField } from "../../src/testing/schemas/describe.ts";
import { findTargets } from "../../src/testing/targets/targets.ts";
import { folder } from "../harness/files.ts";
import { contextIn } from "./context.ts";

const targets = (files) => findTargets({}, contextIn(folder(files)));

test.each([
  [
    "a.py",
    "def f(a, n=1):\n  if a is None: return 0\n  if n > MAX: n = MAX\n  if a.locked: raise Locked()\n  b = a.get('b', 1)\n  if a.find(b) == -1: log(b)\n  try: g()\n  except KeyError: pass\n  if a.big: g()",
    "def f(a, n=1)",
  ],
  [
    "a.ts",
    "const f = (a: A, n = 1): B => {\nif (!a) return;\nif (n > MAX) n = MAX;\nif (a.locked) throw new Locked();\nconst b = a.b ?? 1;\nif (a.indexOf(b) === -1) log(b);\ntry { g() }\ncatch {}\nif (a.big || b) g() }",
    "f = (a: A, n = 1): B",
  ],
  [
    "A.java",
    "class A { B f(A a, int n) {\nif (a == null) return null;\nif (n > MAX) n = MAX;\nif (a.locked) throw new Locked();\nint b = a.b().orElse(1);\nif (a.indexOf(b) == -1) log(b);\ntry { g(); }\ncatch (IOException e) {} } }",
    "B f(A a, int n)",
  ],
  [
    "A.scala",
    "object A { def f(a: A, n: Int): B = {\nif (a == null) return null\nval m = math.min(n, 10)\nrequire(!a.locked)\nval b = a.b.getOrElse(1)\nif (a.indexOf(b) == -1) log(b)\ntry { g() }\ncatch { case e: IOException => 1 } } }",
    "def f(a: A, n: Int): B",
  ],
  [
    "a.go",
    'package a; func F(a *A, n int) error {\nif a == nil { return nil }\nif n > Max { n = Max }\nif a.locked { return errors.New("locked") }\nb := cmp.Or(a.b, 1)\nif a.Index(b) == -1 { log(b) }\nerr := g()\nif err != nil { return err }\nreturn nil }',
    "func F(a *A, n int) error",
  ],
  [
    "a.rs",
    "pub fn f(a: Option<A>, n: u8) -> R {\nlet Some(a) = a else { return Ok(0) };\nlet n = n.clamp(1, 9);\nif a.locked { return Err(Locked); }\nlet b = a.b.unwrap_or(1);\nif a.at(b) == -1 { log(b); }\nmatch g() { Ok(c) => c,\nErr(_) => 0 } }\n#[cfg(test)]\nmod tests { fn a() { assert!(b) } }",
    "pub fn f(a: Option<A>, n: u8) -> R",
  ],
  [
    "a.cpp",
    "int A::f(B *a, int n) {\nif (a == nullptr) return 0;\nif (n > MAX) n = MAX;\nif (a->locked) return -EBUSY;\nint b = a->b.value_or(1);\nif (a->at(b) == -1) log(b);\nint rc = g();\nif (rc < 0) goto out;\nif (a->big) g(); }",
    "int A::f(B *a, int n)",
  ],
  [
    "A.cs",
    "class A { B F(A a, int n) {\nArgumentNullException.ThrowIfNull(a);\nif (n > Max) n = Max;\nif (a.Locked) throw new Locked();\nvar b = a.B ?? 1;\nif (a.IndexOf(b) == -1) Log(b);\ntry { G(); }\ncatch (IOException) {} } }",
    "B F(A a, int n)",
  ],
  [
    "a.rb",
    "def f(a, n = 1)\nreturn unless a\nn = MAX if n > MAX\nraise Locked if a.locked?\nb = a.fetch(:b, 1)\nlog(b) if a.at(b) == -1\ng if a.big?\nrescue IOError\nend",
    "def f(a, n = 1)",
  ],
  [
    "a.php",
    "<?php function f(?A $a, $n) {\nif (!isset($a)) return;\nif ($n > MAX) { $n = MAX; }\nif ($a->locked) { throw new Locked(); }\n$b = $a->b ?? 1;\nif ($a->at($b) === -1) log($b);\ntry { g(); }\ncatch (Late $e) {} }",
    "function f(?A $a, $n)",
  ],
  [
    "A.kt",
    "fun f(a: A?, n: Int = 1) {\nval c = a ?: return\nval m = n.coerceAtMost(9)\nrequire(!c.locked)\nval b = c.b ?: 1\nif (c.indexOf(b) == -1) log(b)\ntry { g() }\ncatch (e: Late) {} }",
    "fun f(a: A?, n: Int = 1)",
  ],
])("the defensive patterns of %s", async (path, text, signature) => {
  const { patterns } = await targets({ [path]: text });
  const kinds = ["2 null_guard", "3 bounds", "4 early_refusal", "5 fallback", "6 sentinel", "8 caught_error"];
  expect(patterns.map(({ line, kind }) => `${line} ${kind}`)).toEqual(kinds);
  expect(new Set(patterns.map((pattern) => pattern.signature))).toEqual(new Set([signature]));
});

// Each declares a count from 1 to 9, an optional note of up to 3 characters, and a list of tags.
test.each([
  [
    "a.ts",
    "const Base = z.object({ count: z.number().int().min(1).max(9) });\nconst Order = Base.extend({ note: z.string().max(3).nullish(), tags: z.array(z.string()) });",
    "null",
    "[]",
  ],
  [
    "a.py",
    "class Order(BaseModel):\n  count: Annotated[int, Field(ge=1, le=9)]\n  note: Optional[str] = Field(None, max_length=3)\n  tags: list[str]",
    "None",
    "[]",
  ],
  [
    "Order.java",
    "record Order(@Min(1) @Max(9) int count, @Size(max = 3) String note, @NotNull List<String> tags) {}",
    "null",
    "List.of()",
  ],
  [
    "Order.scala",
    "case class Order(@Min(1) @Max(9) count: Int, @Size(max = 3) note: Option[String] = None, tags: Seq[String])",
    "None",
    "Seq.empty",
  ],
  [
    "a.go",
    'package a\ntype Order struct {\nCount int `validate:"min=1,max=9"`\nNote *string `validate:"omitempty,max=3"`\nTags []string `validate:"required"`\nlock int }',
    "nil",
    "an empty slice",
  ],
  [
    "a.rs",
    "#[derive(Deserialize)]\nstruct Order {\n#[validate(range(min = 1, max = 9))] count: u8,\n#[validate(length(max = 3))] note: Option<String>,\ntags: Vec<String>,\n#[serde(skip)] lock: u8 }",
    "None",
    "Vec::new()",
  ],
  [
    "order.schema.json",
    {
      title: "Order",
      required: ["count", "tags"],
      $defs: { count: { type: "integer", minimum: 1, maximum: 9 } },
      properties: {
        count: { $ref: "#/$defs/count" },
        note: { type: ["string", "null"], maxLength: 3 },
        tags: { type: "array" },
      },
    },
    "null",
    "[]",
  ],
])("the schema map of %s", async (path, text, nothing, emptyList) => {
  const { schemas } = await targets({ [path]: text });
  const [count, note, tags, ...others] = schemas.find(({ name }) => name === "Order").fields;
  expect(others).toEqual([]);
  expect(count.mutations).toEqual(["1", "9"]);
  expect(count.rejects).toEqual(expect.arrayContaining([nothing, "omitted", "0", "10"]));
  expect(note.mutations).toEqual(expect.arrayContaining([nothing, "omitted", '""', '"aaa"']));
  expect(note.rejects).toContain("4 characters");
  expect([tags.mutations[0], tags.rejects[0]]).toEqual([emptyList, nothing]);
});

test("TypeScript types tell a missing field from null, and follow aliases and parents", async () => {
  const text =
    'type Size = "s" | "m";\ninterface Item { size: Size | null }\ninterface Order extends Item { paid?: boolean; pay(): void }';
  const { fields } = (await targets({ "a.ts": text })).schemas.find(({ name }) => name === "Order");
  expect(fields.map(({ name, mutations }) => [name, ...mutations])).toEqual([
    ["size", "null", '"s"', '"m"'],
    ["paid", "omitted", "false", "true"],
  ]);
});

test("a check in code is named, since the map cannot read it", async () => {
  const text =
    "class Order(BaseModel):\n  code: str\n  note: str | None\n  @field_validator('code')\n  def known(cls, v): return v";
  const [code, note] = (await targets({ "a.py": text })).schemas[0].fields;
  expect([code.unread, note.unread, note.rejects[0]]).toEqual(["known", undefined, "omitted"]);
});

test("zod itself accepts every mutation of a number, and refuses every rejected one", () => {
  const bound = fc.option(fc.integer({ min: -9, max: 9 }), { nil: undefined });
  const property = fc.property(fc.record({ min: bound, max: bound, above: bound, below: bound }), (limits) => {
    const { min = -99, max = 99, above = -99, below = 99 } = limits;
    const schema = z.int().min(min).max(max).gt(above).lt(below);
    const { mutations, rejects } = describeField({ name: "n", type: "", shape: { base: "integer", ...limits } }, "zod");
    expect(mutations.filter((text) => !schema.safeParse(Number(text)).success)).toEqual([]);
    expect(rejects.filter((text) => schema.safeParse(Number(text)).success)).toEqual([]);
  });
  fc.assert(property, { seed: 8 });
});

test("a function's call comes from a test, and not from a namesake", async () => {
  const { patterns, conventions, target_tests, target_parts } = await targets({
    "src/cart.py":
      "class Cart:\n  def get(self, name):\n    if not name: return None\n  def first(self): return self.get('a')",
    "tests/test_cart.py":
      "sys.path.insert(0, 'src')\nfrom cart import Cart\ndef test_a():\n  env.get('HOME')\n  cart = Cart()\n  assert cart.get('pen') is None",
    "SPEC.md": "# Cart\n## Why\nFor fun.\n## Names\nA name must not be empty.",
    "quality/QUALITY.md": "# Quality\n## Fitness-to-Purpose Scenarios\n### Scenario 1: Lost cart\nText.",
  });
  expect(patterns).toMatchObject([
    { function: "Cart.get", call: { file: "tests/test_cart.py", line: 6, code: "cart.get('pen')" } },
  ]);
  expect(conventions).toMatchObject([
    {
      framework: "pytest",
      folder: "tests",
      file_name: "test_functional.py",
      import_style: "sys.path, then bare imports",
    },
  ]);
  expect([target_tests, target_parts]).toEqual([3, { spec_sections: 1, scenarios: 1, patterns: 1 }]);
});

test.each([
  ["a.go", "package a\nfunc f(a, b int) { if a > 9 { return } }\nfunc g() { f(1, 2) }"],
  ["a.c", "void f(int a, int b) { if (a > 9) return; }\nvoid g(void) { f(1); f(1, 2); }"],
  ["a.kt", "fun f(a: Int, b: Int = 2) { if (a > 9) return }\nfun g() { f(1, 2, 3); f(1, 2) }"],
])("a call in %s fits the number of parameters", async (path, text) => {
  expect((await targets({ [path]: text })).patterns).toMatchObject([{ call: { code: "f(1, 2)" } }]);
});
