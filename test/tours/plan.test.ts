import { describe, expect, test } from "vitest";
import { readIntent } from "../../src/tours/plan/intent.ts";
import { planTour } from "../../src/tours/plan/plan.ts";
import { folder } from "../harness/files.ts";
import { contextFor } from "./context.ts";

const plan = (files, args = {}) => planTour(contextFor(folder(files)), args);
const named = ({ stops }) =>
  stops.map(({ file, directory, symbol }) => [file ?? `${directory}/`, symbol].filter(Boolean).join(" "));

test.each([
  ["tour for this PR", "pr-reviewer standard"],
  ["walk me through #123", "pr-reviewer standard"],
  ["why did login break?", "rca-investigator standard"],
  ["debug the checkout, see issue #7", "bug-fixer standard"],
  ["help a new hire ramp up", "new-joiner standard"],
  ["just the gist", "vibecoder quick"],
  ["explain how the debug logger works", "feature-explainer standard"],
  ["system design for our tech lead", "architect deep"],
  ["a quick look at the architecture", "architect quick"],
  ["thorough auth review", "security-reviewer deep"],
  ["is it safe to extract billing?", "refactorer standard"],
  ["where are the bottlenecks", "performance-optimizer standard"],
  ["open source onboarding", "external-contributor quick"],
  ["explain pattern Saga", "concept-learner standard"],
  ["where to add tests", "test-writer standard"],
  ["how do I call the API", "api-consumer standard"],
  ["cover src/security/bug.ts", "new-joiner standard"],
])("%j is for the %s", (request, expected) => {
  const { persona, depth } = readIntent({ request }, 100);
  expect(`${persona.name} ${depth}`).toBe(expected);
});

test("the length follows the repository's size, unless the request gives it", () => {
  const maxima = [3, 50, 200, 5000].map((files) => readIntent({}, files).range.max);
  expect(maxima).toEqual([8, 11, 13, 15]);
  expect(readIntent({ request: "in 4 steps" }, 5000).range).toEqual({ min: 4, max: 4 });
  expect(() => readIntent({ persona: "archtect" }, 1)).toThrow('no persona "archtect"');
});

const JAVA = "src/main/java/com/example";
const SCALA = "src/main/scala/shop";

// In each, two files use Store, which stands below a definition that nobody uses.
describe.each([
  [
    "TypeScript",
    {
      "package.json": { bin: "dist/cli.js" },
      "src/cli.ts": 'import { Store } from "./data/index.js";\nimport "./x";\nimport { serve } from "@/web";',
      "src/web.ts": 'import * as data from "./data";\nexport const serve = () => new data.Store();',
      "src/data/index.ts": 'export * from "./disk.js";',
      "src/data/disk.ts": "export class Spare {}\nexport class Store {}",
    },
    ["src/cli.ts", "src/web.ts serve", "src/data/disk.ts Store"],
  ],
  [
    "Python",
    {
      "pyproject.toml": '[project]\nname = "x"\n[project.scripts]\nshop = "shop.cli:start"',
      "src/shop/__init__.py": "from .disk import Store",
      "src/shop/cli.py": "from shop import Store\nfrom . import web\ndef start(): web.serve()",
      "src/shop/web.py": "from .disk import (\n  Store,\n)\ndef serve(): pass",
      "src/shop/disk.py": "class Spare: pass\nclass Store: pass",
    },
    ["src/shop/cli.py start", "src/shop/web.py serve", "src/shop/disk.py Store"],
  ],
  [
    "Go",
    {
      "go.mod": "module example.com/shop",
      "cmd/shop/main.go": 'package main\nimport (\n\t"example.com/shop/data"\n)\nfunc main() { serve(data.Store{}) }',
      "cmd/shop/web.go": 'package main\nimport d "example.com/shop/data"\nfunc serve(s d.Store) {}',
      "data/disk.go": "package data\ntype Spare struct{}\ntype Store struct{}",
    },
    ["cmd/shop/main.go main", "cmd/shop/web.go serve", "data/disk.go Store"],
  ],
  [
    "Rust",
    {
      "Cargo.toml": '[package]\nname = "shop"',
      "src/main.rs": "mod web;\nuse crate::disk::{Store};\nfn main() { web::serve() }",
      "src/web.rs": "use super::disk::Store;\npub fn serve() {}",
      "src/disk.rs": "pub struct Spare;\npub struct Store;",
    },
    ["src/main.rs main", "src/web.rs serve", "src/disk.rs Store"],
  ],
  [
    "Java",
    {
      "pom.xml": "<project/>",
      [`${JAVA}/App.java`]:
        "package com.example;\nimport com.example.data.Store;\nclass App { public static void main(String[] a) { new Web(); } }",
      [`${JAVA}/Web.java`]: "package com.example;\nimport com.example.data.*;\nclass Web { Store s; }",
      [`${JAVA}/data/Disk.java`]: "package com.example.data;\nclass Spare {}\nclass Store {}",
    },
    [`${JAVA}/App.java App.main`, `${JAVA}/Web.java Web`, `${JAVA}/data/Disk.java Store`],
  ],
  [
    "Scala",
    {
      "build.sbt": "",
      [`${SCALA}/Run.scala`]: "package shop\nimport shop.data.{Store}\nobject Run extends App { Web }",
      [`${SCALA}/Web.scala`]: "package shop\nimport shop.data._\nobject Web { new Store }",
      [`${SCALA}/data/Disk.scala`]: "package shop.data\nclass Spare\nclass Store",
    },
    [`${SCALA}/Run.scala Run`, `${SCALA}/Web.scala Web`, `${SCALA}/data/Disk.scala Store`],
  ],
])("in %s", (_, files, expected) => {
  test("the entry point comes first, and callers before the definition that they use", async () => {
    const result = await plan(files, { depth: "quick", persona: "vibecoder" });
    expect(named(result).filter((stop) => expected.includes(stop))).toEqual(expected);
    expect(result.stops.find(({ symbol }) => symbol === "Store").why).toMatch(/Store is used by [23] files/);
  });
});

const MONOREPO = {
  "package.json": { workspaces: ["apps/*", "libs/*"] },
  ".gitignore": "secret/\n",
  "secret/billing.js": "export function invoice() {}",
  "apps/web/package.json": { name: "web", scripts: { start: "node server.js" } },
  "apps/web/server.js": 'import { invoice } from "@shop/billing";\nimport { login } from "./auth/login.js";',
  "apps/web/auth/login.js": "export function login() {}",
  "libs/billing/package.json": { name: "@shop/billing", main: "dist/index.js" },
  "libs/billing/src/index.js": 'export { invoice } from "./invoice.js";',
  "libs/billing/src/invoice.js": "export function invoice() {}",
};

test("a monorepo is mapped by its packages, without what .gitignore names", async () => {
  const stops = named(await plan(MONOREPO, { persona: "tech lead" }));
  expect(stops.slice(0, 4)).toEqual(["package.json", "apps/web/", "libs/billing/", "apps/web/server.js"]);
  expect(stops).toContain("libs/billing/src/invoice.js invoice");
  expect(stops.join()).not.toContain("secret");
});

test.each([
  { focus: "@shop/billing" },
  { focus: "libs/billing/" },
  { focus: "invoices" },
  { request: "explain how invoicing works" },
])("%j narrows the plan", async (args) => {
  const stops = named(await plan(MONOREPO, args));
  expect(stops).toContain("libs/billing/src/invoice.js invoice");
  expect(stops.join()).not.toContain("login");
});

test("every required file is a stop, also outside the focus and past the length", async () => {
  const files = Object.fromEntries([..."abcdefghijk"].map((name) => [`conf/${name}.yaml`, "a: 1"]));
  const result = await plan(
    { ...MONOREPO, ...files },
    { depth: "quick", focus: "billing", files: [...Object.keys(files), "apps", "conf/z.yaml", "../x"] },
  );
  expect(named(result)).toEqual(expect.arrayContaining([...Object.keys(files), "apps/"]));
  expect(result).toMatchObject({
    ok: false,
    step_range: { max: 12 },
    problems: [{ code: "file_missing", file: "conf/z.yaml" }, { code: "outside_workspace" }],
  });
});

test("another language gets folders and files, and a broken manifest a warning", async () => {
  const ruby = {
    "app/models/user.rb": "class User\nend",
    "app/models/cart.rb": "",
    "config/routes.rb": "",
    "config/boot.rb": "",
    "package.json": "{",
  };
  const result = await plan(ruby);
  expect(named(result)).toEqual(expect.arrayContaining(["app/", "config/routes.rb", "app/models/user.rb User"]));
  expect(result.problems).toMatchObject([{ code: "bad_manifest" }]);
});

test("the docs' paths are stops in the order of their mention, and a stale one is reported", async () => {
  const readme = "CI is in `.github/ci.yml`. See [login](apps/web/auth/login.js#L1), libs/billing/ and `libs/gone.js`.";
  const result = await plan(
    {
      ...MONOREPO,
      ".github/ci.yml": "on: push",
      "README.md": readme,
      "docs/more.md": "Start at `invoice.js`, not `secret/billing.js`.",
    },
    { from_docs: true },
  );
  expect(named(result)).toEqual([
    "README.md",
    ".github/ci.yml",
    "apps/web/auth/login.js",
    "libs/billing/",
    "libs/billing/src/invoice.js invoice",
  ]);
  expect(result.problems).toMatchObject([{ code: "stale_mention", file: "README.md", line: 1 }]);
});
