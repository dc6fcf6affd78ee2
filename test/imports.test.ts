import { readFileSync } from "node:fs";
import { posix } from "node:path";
import glob from "fast-glob";
import { expect, test } from "vitest";
import { packagePath } from "../src/base/package/files.ts";
import { parseSource } from "../src/repository/languages/index.ts";

async function importsOf(from, source) {
  const file = await parseSource(from, source);
  const lazily = file.calls.filter(({ callee }) => callee === "import").map(({ node }) => node);
  return [...file.nodes("import_statement", "export_statement"), ...lazily].flatMap((statement) => {
    const lazy = lazily.includes(statement);
    const specifier = lazy ? statement.findAll("string")[0] : statement.field("source");
    if (!specifier) return [];
    const name = specifier.text.slice(1, -1);
    const to = name.startsWith(".") ? posix.join(posix.dirname(from), name) : undefined;
    return { from, to, name, lazy, typeOnly: /^\w+ type /.test(statement.text) };
  });
}

const importsOfAll = async (sources) => (await Promise.all(sources.map((source) => importsOf(...source)))).flat();

const partOf = (path) => path.split("/")[path.startsWith("src/") ? 1 : 0];
const isCore = (part) => !["bin", "tools", "host", "repository", "base"].includes(part);

function brokenRule({ from, to, name }) {
  const source = partOf(from);
  if (!to)
    return (
      source !== "host" && /^(commander|@modelcontextprotocol\/)/.test(name) && "only the host knows MCP and the CLI"
    );
  const target = partOf(to);
  if (source === target || target === "base" || source === "bin") return false;
  if (source === "tools") return target === "bin" && "tools must not import bin";
  if (!isCore(source)) return `${source} may import only base`;
  if (target === "repository") return false;
  if (!isCore(target)) return `a core must not import ${target}`;
  return to !== `src/${target}/index.ts` && "a core reaches another through its index.ts";
}

function findCycle(edges) {
  const cleared = new Set();
  function visit(node, trail) {
    if (trail.includes(node)) return [...trail.slice(trail.indexOf(node)), node];
    if (cleared.has(node)) return undefined;
    for (const [from, to] of edges) {
      const cycle = from === node && visit(to, [...trail, node]);
      if (cycle) return cycle;
    }
    cleared.add(node);
  }
  return edges.map(([from]) => visit(from, [])).find(Boolean);
}

/** Each directory is a node, so a folder and its own subfolder can form a cycle too. */
const folderEdges = (edges) =>
  [...new Set(edges.map(({ from, to }) => `${posix.dirname(from)} ${posix.dirname(to)}`))]
    .map((edge) => edge.split(" "))
    .filter(([from, to]) => from !== to);

/** Drops an edge of each cycle that it finds, so that one run shows them all. */
function findCycles(edges) {
  const cycle = findCycle(edges);
  if (!cycle) return [];
  return [cycle.join(" → "), ...findCycles(edges.filter(([from, to]) => from !== cycle[0] || to !== cycle[1]))];
}

const imports = await importsOfAll(
  glob
    .sync("{bin,src,tools}/**/*.ts", { cwd: packagePath() })
    .map((path) => [path, readFileSync(packagePath(path), "utf8")]),
);
const internal = imports.filter(({ to }) => to);

test("imports point one way", () => {
  expect(imports.filter(brokenRule).map((edge) => `${edge.from} imports ${edge.name}: ${brokenRule(edge)}`)).toEqual(
    [],
  );
});

test("no files and no parts import each other in a circle", () => {
  expect(findCycle(internal.filter(({ typeOnly }) => !typeOnly).map(({ from, to }) => [from, to]))).toBeUndefined();
  expect(
    findCycle(internal.map(({ from, to }) => [partOf(from), partOf(to)]).filter(([a, b]) => a !== b)),
  ).toBeUndefined();
});

test("no folders import each other in a circle, even for types", () => {
  expect(findCycles(folderEdges(internal))).toEqual([]);
});

test("the list of tools loads no package but zod and the name matcher", () => {
  const loaded = new Set([
    "bin/program.ts",
    ...internal.filter(({ from }) => from === "tools/index.ts").map(({ to }) => to),
  ]);
  for (const path of loaded)
    for (const { from, to, name, lazy, typeOnly } of imports)
      if (from === path && !lazy && !typeOnly) loaded.add(to ?? name);
  expect([...loaded].filter((name) => !/^node:|\.ts$/.test(name)).sort()).toEqual(["fastest-levenshtein", "zod"]);
});

test.each([
  ["src/base/a.ts", 'import "../tours/index.ts";'],
  ["src/base/a.ts", 'import "../repository/languages/index.ts";'],
  ["src/repository/a.ts", 'import "../tours/index.ts";'],
  ["src/host/a.ts", 'import "../repository/languages/index.ts";'],
  ["src/host/a.ts", 'await import("../../tools/index.ts");'],
  ["src/tours/a.ts", 'import type { Io } from "../host/program.ts";'],
  ["src/tours/a.ts", 'export { run } from "../evals/run.ts";'],
  ["src/tours/a.ts", 'import { Command } from "commander";'],
  ["tools/a.ts", 'import { run } from "../bin/run.ts";'],
])("the rules catch %s with %s", async (path, source) => {
  expect((await importsOf(path, source)).filter(brokenRule)).toHaveLength(1);
});

test("the cycle search finds a cycle", () => {
  expect(findCycle(["ab", "bc", "cb"].map((edge) => [...edge]))).toEqual(["b", "c", "b"]);
});

test.each([
  [
    "a type",
    { "src/a/x/1.ts": 'import "../y/1.ts";', "src/a/y/2.ts": 'import type { T } from "../x/2.ts";' },
    ["src/a/x → src/a/y → src/a/x"],
  ],
  [
    "a subfolder",
    { "src/a/index.ts": 'export { f } from "./x/1.ts";', "src/a/x/1.ts": 'import "../types.ts";' },
    ["src/a → src/a/x → src/a"],
  ],
  [
    "a lazy import and a third folder",
    {
      "tools/a/1.ts": 'import "../b/1.ts";',
      "tools/b/2.ts": 'await import("../c/1.ts");',
      "tools/c/2.ts": 'import "../a/2.ts";',
    },
    ["tools/a → tools/b → tools/c → tools/a"],
  ],
  [
    "imports that point one way",
    { "src/a/1.ts": 'import "./2.ts"; import "./x/1.ts";', "src/a/x/1.ts": 'import "../y/1.ts";' },
    [],
  ],
])("the search for folder cycles follows %s", async (_, sources, cycles) => {
  const edges = await importsOfAll(Object.entries(sources));
  expect(findCycles(folderEdges(edges))).toEqual(cycles);
});
