import { expect, test } from "vitest";
import { listFiles } from "../../src/base/git/list-files.ts";
import { FileTree } from "../../src/repository/projects/file-tree.ts";
import { readPackages } from "../../src/repository/projects/packages.ts";
import { commandsFor, openRepository } from "../../src/repository/projects/repository.ts";
import { folder } from "../harness/files.ts";
import { contextFor } from "../tours/context.ts";

async function listed(files) {
  const context = contextFor(folder(files));
  return FileTree.fromList(context, await listFiles(context));
}
const layoutOf = async (files) => readPackages(await listed(files));
const empty = (...paths) => Object.fromEntries(paths.map((path) => [path, ""]));

test.each([
  [
    "a gem, whose Gemfile is no second package",
    {
      "cart.gemspec": "s.name = 'shop-cart'\ns.bindir = 'exe'\ns.executables = Dir['exe/*']",
      ...empty("Gemfile", "lib/shop/cart.rb", "exe/cart", "bin/rake"),
    },
    { "shop-cart": ["exe/cart", "lib/shop/cart.rb Cart"] },
  ],
  [
    "a gem that lists its commands",
    { "a.gemspec": "s.executables = %w[a]", ...empty("bin/a", "bin/release") },
    { a: ["bin/a"] },
  ],
  ["a gem without commands", { "a.gemspec": "# s.executables = []", ...empty("bin/rake") }, { a: [] }],
  ["an app with only a Gemfile", empty("web/Gemfile", "web/bin/rails"), { web: [] }],
  [
    "Composer",
    { "composer.json": { name: "shop/cart", bin: ["bin/cart", "bin/gone"] }, "bin/cart": "" },
    { "shop/cart": ["bin/cart"] },
  ],
  [
    ".NET",
    empty("App/App.csproj", "App/Program.cs", "Lib/Lib.csproj", "Lib.UnitTests/Lib.UnitTests.csproj"),
    { App: ["App/Program.cs Main"], Lib: [] },
  ],
  [
    "CMake with subfolders",
    { "CMakeLists.txt": "PROJECT(\n  shop C)", "src/io/CMakeLists.txt": "project(io)" },
    { shop: [] },
  ],
  ["Meson", { "core/meson.build": "project('shop', 'c')", "core/src/meson.build": "" }, { shop: [] }],
  [
    "Kotlin, whose folders leave out the package",
    {
      "app/build.gradle.kts": 'application { mainClass.set("com.shop.MainKt") }',
      "app/src/main/kotlin/admin/Main.kt": "package com.shop.admin",
      "app/src/main/kotlin/main.kt": "package com.shop",
    },
    { app: ["app/src/main/kotlin/main.kt main"] },
  ],
])("finds the packages and entry points of %s", async (_, files, expected) => {
  const { packages } = await layoutOf(files);
  const shown = ({ file, symbol = "" }) => `${file} ${symbol}`.trim();
  expect(packages.map(({ name, entries }) => [name, entries.map(shown)])).toEqual(Object.entries(expected));
});

test("a path belongs to its innermost package, and to a native build only where there is no other", async () => {
  const { packageOf } = await layoutOf({
    "CMakeLists.txt": "project(extension)",
    "pyproject.toml": '[project]\nname = "shop"',
    "web/package.json": { name: "web" },
  });
  expect(["shop/a.py", "web/src/a.js", "webs/a.js"].map((path) => packageOf(path).name)).toEqual([
    "shop",
    "web",
    "shop",
  ]);
});

test("the public files of a package are the sources behind its commands and exports", async () => {
  const { packages } = await layoutOf({
    "package.json": { bin: "dist/cli.js", exports: { "./extra": { import: "./dist/esm/extra.js" } } },
    ...empty("src/cli.ts", "src/extra.ts", "src/index.ts"),
  });
  expect(packages[0].publicFiles).toEqual(["src/cli.ts", "src/extra.ts"]);
});

test.each(["package.json", "Cargo.toml", "pyproject.toml"])("a broken %s is a warning and no package", async (file) => {
  const { packages, problems } = await layoutOf({ [file]: "{[", "api/go.mod": "module shop" });
  expect(packages.map(({ name }) => name)).toEqual(["shop"]);
  expect(problems).toMatchObject([{ severity: "warning", code: "bad_manifest", file }]);
});

test("a tree from a list knows its folders", async () => {
  const tree = await listed(empty("a.c", "a/b/c.c", "a/d.c", "a-b/e.c", "z.c"));
  expect(tree.filesIn(".")).toEqual(["a.c", "z.c"]);
  expect(tree.filesUnder("a")).toEqual(["a/b/c.c", "a/d.c"]);
  expect(tree.folders.toSorted()).toEqual([".", "a", "a-b", "a/b"]);
});

test.each([
  [
    ["make test", "go test ./..."],
    { "go.mod": "module a", "a_test.go": "func TestA() {}", Makefile: "test:\n\tgo test" },
  ],
  [["dart test"], { "pubspec.yaml": "name: a", "test/a_test.dart": "test('a', () {});" }],
  [["flutter test"], { "pubspec.yaml": "dependencies:\n  flutter:\n    sdk: flutter", "test/a_test.dart": "test();" }],
  [[], { "go.mod": "module a", "a.go": "package a" }],
])("the test commands are %j", async (expected, files) => {
  const repository = await openRepository(contextFor(folder(files)));
  expect(commandsFor("test", repository.root, repository).map(({ command }) => command)).toEqual(expected);
});
