import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, extname, join } from "node:path";
import glob from "fast-glob";
import { packagePath } from "../src/base/package/files.ts";
import { languageOf } from "../src/repository/languages/index.ts";
import { mayHoldTests, showsTests } from "../src/repository/sources/test-files.ts";
import { type Benchmark, interleaved, PLUMBLINE, timeNode } from "./harness/measure.ts";
import { checkOutRepositories } from "./harness/repositories.ts";
import repositories from "./testing/repositories.json" with { type: "json" };

const TESTS_PER_FILE = 12;

/** Per language: a file's path, its opening, one test with or without an assertion, and its end. */
const LAYOUTS = [
  {
    path: (n) => `web/m${n % 50}/cart${n}.test.ts`,
    head: () => 'import { expect, test } from "vitest";\nimport { Cart } from "./cart.ts";\n',
    test: (n, asserts) =>
      `test("totals ${n} items", () => {\n  const cart = new Cart({ tax: 0.2 });\n  cart.add("pen", ${n});\n${asserts ? `  expect(cart.total()).toBe(${n * 3});\n  expect(cart.lines()).toEqual([{ name: "pen", count: ${n} }]);\n` : ""}});\n`,
  },
  {
    path: (n) => `tests/m${n % 50}/test_cart${n}.py`,
    head: () => "from shop import Cart\n",
    test: (n, asserts) =>
      `def test_total_${n}(tmp_path):\n    cart = Cart(tax=0.2)\n    cart.add("pen", ${n})\n${asserts ? `    assert cart.total() == ${n * 3}\n    assert cart.lines() == [("pen", ${n})]\n` : ""}`,
  },
  {
    path: (n) => `src/test/java/m${n % 50}/Cart${n}Test.java`,
    head: (n) => `import org.junit.jupiter.api.Test;\nclass Cart${n}Test {\n`,
    test: (n, asserts) =>
      `  @Test\n  void total${n}() {\n    Cart cart = new Cart(0.2);\n    cart.add("pen", ${n});\n${asserts ? `    assertEquals(${n * 3}, cart.total());\n    assertTrue(cart.has("pen"));\n` : ""}  }\n`,
    tail: "}\n",
  },
  {
    path: (n) => `src/test/scala/m${n % 50}/Cart${n}Spec.scala`,
    head: (n) => `class Cart${n}Spec extends AnyFunSuite {\n`,
    test: (n, asserts) =>
      `  test("totals ${n} items") {\n    val cart = new Cart(0.2)\n    cart.add("pen", ${n})\n${asserts ? `    assert(cart.total == ${n * 3})\n    cart.names shouldBe Seq("pen")\n` : ""}  }\n`,
    tail: "}\n",
  },
  {
    path: (n) => `shop/m${n % 50}/cart${n}_test.go`,
    head: () => 'package shop_test\n\nimport "testing"\n',
    test: (n, asserts) =>
      `func TestTotal${n}(t *testing.T) {\n\tcart := shop.NewCart(0.2)\n\tcart.Add("pen", ${n})\n${asserts ? `\tif got := cart.Total(); got != ${n * 3} {\n\t\tt.Errorf("got %d", got)\n\t}\n` : ""}}\n`,
  },
  {
    path: (n) => `crates/m${n % 50}/tests/cart${n}.rs`,
    head: () => "use shop::Cart;\n",
    test: (n, asserts) =>
      `#[test]\nfn total_${n}() {\n    let mut cart = Cart::new(0.2);\n    cart.add("pen", ${n});\n${asserts ? `    assert_eq!(cart.total(), ${n * 3});\n    assert!(cart.has("pen"));\n` : ""}}\n`,
  },
];

/** The first test of each file asserts nothing. */
function writeSuite(root: string, from: number, to: number) {
  for (let n = from; n < to; n++) {
    const { path, head, test, tail = "" } = LAYOUTS[n % LAYOUTS.length];
    const tests = Array.from({ length: TESTS_PER_FILE }, (_, at) => test(n + at, at > 0));
    mkdirSync(dirname(join(root, path(n))), { recursive: true });
    writeFileSync(join(root, path(n)), [head(n), ...tests, tail].join("\n"));
  }
}

async function audit(root: string, files: number) {
  const run = await timeNode([PLUMBLINE, "test", "audit", "--json"], { cwd: root, memory: true });
  const { tests, findings } = JSON.parse(run.stdout);
  if (tests !== files * TESTS_PER_FILE || findings.length !== files)
    throw new Error(`Got ${tests} tests and ${findings.length} findings in ${files} files.`);
  return run;
}

async function* onRealTests(root: string) {
  if (!checkOutRepositories(repositories, root)) return;
  const input = glob
    .sync("**", { cwd: root })
    .filter((path) => mayHoldTests(path) && showsTests(readFileSync(join(root, path), "utf8"), path))
    .map((path) => `${packagePath("node_modules", languageOf(path).grammars[extname(path).toLowerCase()])}\t${path}`)
    .join("\n");
  let files = 0;
  const [bare, audited] = await interleaved(3, [
    async () => (await timeNode([packagePath("bench", "testing", "bare-parse.mjs")], { cwd: root, input })).ms,
    async () => {
      const { ms, stdout } = await timeNode([PLUMBLINE, "test", "audit", "--json"], { cwd: root });
      files = JSON.parse(stdout).files;
      return ms;
    },
  ]);
  if (files < 2000) throw new Error(`Only ${files} files had tests.`);
  yield {
    name: `test_audit, ${files.toLocaleString("en-US")} real test files in every language`,
    unit: "ms",
    value: audited,
    baseline: { name: "parsing them on one thread", value: bare },
    limit: { max: 15_000 },
  };
}

export const benchmark: Benchmark = async function* (folder) {
  yield* onRealTests(join(folder, "real"));
  const scratch = join(folder, "generated");
  writeSuite(scratch, 0, 2000);
  const small = await audit(scratch, 2000);
  writeSuite(scratch, 2000, 20_000);
  const large = await audit(scratch, 20_000);
  yield {
    name: "test_audit, peak memory at 20,000 generated files",
    unit: "MB",
    value: large.megabytes,
    baseline: { name: "at 2,000 files", value: small.megabytes },
    limit: { max: 600 },
  };
};
