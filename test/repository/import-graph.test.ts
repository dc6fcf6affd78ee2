import { expect, test } from "vitest";
import { FileTree } from "../../src/repository/projects/file-tree.ts";
import { readPackages } from "../../src/repository/projects/packages.ts";
import { buildImportGraph } from "../../src/repository/sources/import-graph.ts";
import { folder } from "../harness/files.ts";
import { contextIn } from "../testing/context.ts";

/** Each link as "user > file", with the names that it takes. */
async function linksOf(files) {
  const [context, paths] = [contextIn(folder(files)), Object.keys(files)];
  const layout = await readPackages(FileTree.fromList(context, paths));
  const graph = await buildImportGraph(context, layout, paths, { read: (path) => files[path], isProduct: () => true });
  return [...graph.values()].flatMap((user) =>
    [...user.imports].map((used) => {
      const names = [...used.users].flatMap(([name, users]) => (users.has(user) ? name : []));
      return [user.path, ">", used.path, ...names].join(" ");
    }),
  );
}

// In each, a comment or a string names a file that nothing uses.
test.each([
  [
    "JavaScript",
    {
      "a.ts":
        '/*\nimport { old } from "./old";\n*/\nimport * as s from "./store";\nimport "./setup";\ns.open(); // s.close()',
      "b.cjs": 'const { close: shut } = require("./store"); log("require(\'./old\')");',
      "store.ts": "export function open() {}\nexport const close = 1;",
      "setup.ts": "start();",
      "old.ts": "export const old = 1;",
    },
    ["a.ts > store.ts open", "a.ts > setup.ts", "b.cjs > store.ts close"],
  ],
  [
    "Python",
    {
      "p/a.py":
        '"""\nfrom p.old import old\n"""\nimport os, p.store as s\nfrom . import (\n  tax as t,\n)\ns.open(t.RATE)',
      "p/store.py": "def open(): pass",
      "p/tax.py": "RATE = 1",
      "p/old.py": "old = 1",
    },
    ["p/a.py > p/store.py open", "p/a.py > p/tax.py RATE"],
  ],
  [
    "C",
    {
      "src/a.c":
        '/*\n#include "old.h"\n*/\n#include <shop/store.h>\n#include <time.h>\nvoid a(void) { store_open(); hidden(); }',
      "include/shop/store.h": "int store_open(void);",
      "src/store.c": "int store_open(void) { return 0; }",
      "src/other.c": "static void hidden(void) {}",
      "src/old.h": "int old(void);",
      "src/time.h": "int now(void);",
    },
    ["src/a.c > include/shop/store.h", "src/a.c > src/store.c store_open"],
  ],
  [
    "C++",
    {
      "a.cc": '#include "store.h"\n// Old\nint a(shop::Store &store) { return 0; }',
      "store.h": "namespace shop { class Store {}; }",
      "old.h": "class Old {};",
    },
    ["a.cc > store.h Store"],
  ],
  [
    "C#",
    {
      "A.cs":
        "using System;\nusing Shop.Data;\nnamespace Shop.Web;\nclass A { Store s; Clock c; void F() => s.Fill(); Timer t; } // Old",
      "Store.cs": "namespace Shop.Data { class Store {} class Old {} }",
      "Clock.cs": "namespace Shop;\nclass Clock {}",
      "More.cs": "namespace Shop.Data;\nstatic class More { static void Fill(this object s) {} }",
      "Timer.cs": "namespace Elsewhere;\nclass Timer {}",
    },
    ["A.cs > Store.cs Store", "A.cs > Clock.cs Clock", "A.cs > More.cs Fill"],
  ],
  [
    "Ruby",
    {
      "lib/a.rb": '# require "old"\nrequire "shop/store"\nrequire_relative "setup"\nShop::Store.new',
      "lib/shop/store.rb": "module Shop\n  class Store; end\nend",
      "lib/setup.rb": "start",
      "lib/old.rb": "class Old; end",
    },
    ["lib/a.rb > lib/shop/store.rb Store", "lib/a.rb > lib/setup.rb"],
  ],
  [
    "PHP",
    {
      "a.php":
        "<?php\nnamespace Shop;\nuse Shop\\Data\\{Store as S};\n// use Shop\\Data\\Old;\nrequire __DIR__ . '/setup.php';\nnew Clock();",
      "Store.php": "<?php\nnamespace Shop\\Data;\nclass Store {}",
      "Old.php": "<?php\nnamespace Shop\\Data;\nclass Old {}",
      "Clock.php": "<?php\nnamespace Shop;\nclass Clock {}",
      "setup.php": "<?php start();",
    },
    ["a.php > Store.php Store", "a.php > setup.php", "a.php > Clock.php Clock"],
  ],
  [
    "Kotlin and Java",
    {
      "A.kt": 'package shop\nimport shop.data.Store\nfun a(s: Store) = total("Old")\n',
      "Store.java": "package shop.data;\npublic class Store {}",
      "Sums.kt": "package shop\nfun total(s: String) = 1\n",
      "Old.kt": "package shop\nclass Old\n",
    },
    ["A.kt > Store.java Store", "A.kt > Sums.kt total"],
  ],
])("the imports of %s", async (_, files, links) => {
  expect(await linksOf(files)).toEqual(links);
});
