import { expect } from "vitest";
import { commit, folder, read, userFiles, write } from "../harness/files.ts";
import { scenario } from "../harness/scenario.ts";

const lcov = (path, ...hits) => `SF:${path}\n${hits.map((hit, at) => `DA:${at + 1},${hit}\n`).join("")}end_of_record\n`;
const suites = ["unit", "e2e"].map((name) => ({ name, report: `${name}.info` }));
const project = () =>
  commit(folder(), {
    "a.js": "a();\nb('<b>');\nc();\nd();\n",
    "unused.js": "e();\n",
    "dist/a.js": "a();\n",
    "unit.info": lcov("a.js", 1, 1, 0, 0) + lcov("dist/a.js", 0),
    "e2e.info": lcov("a.js", 1, 0, 1, 0),
  });

scenario("the page colours each line as the result says", async ({ connect }) => {
  const root = project();
  expect(await (await connect(root)).call("test_coverage", { suites, output: "report.html" })).toMatchObject({
    ok: true,
    combined: { lines: { covered: 3, total: 4 } },
    only: [
      { suite: "unit", file: "a.js", lines: [2] },
      { suite: "e2e", file: "a.js", lines: [3] },
    ],
    never: [{ file: "a.js", lines: [4] }],
    unreported: ["unused.js"],
    left_out: { generated: 1 },
  });
  const page = read(root, "report.html");
  expect(page.match(/(?<=<div class=")\w+"><i>[^<]*/g)).toEqual([
    'shared"><i>several',
    'only0"><i>unit',
    'only1"><i>e2e',
    'never"><i>never',
  ]);
  expect(page).toContain("&lt;b&gt;");
});

scenario("base keeps the changed lines, and a minimum gates them", async ({ cli }) => {
  const root = write(project(), { "a.js": "a();\nB();\nc();\nD();\n" });
  const run = (minimum) =>
    cli(root, [
      "test",
      "coverage",
      "unit=unit.info",
      "e2e=e2e.info",
      "--base",
      "main",
      "--min-percent",
      minimum,
      "--json",
    ]);
  const { code, stdout } = await run("50");
  expect(JSON.parse(stdout)).toMatchObject({
    combined: { lines: { covered: 1, total: 2 } },
    only: [{ lines: [2] }],
    unreported: [],
  });
  expect([code, (await run("51")).code]).toEqual([0, 1]);
});

scenario("a malformed report is refused, and no page is written", async ({ connect }) => {
  const root = write(project(), { "e2e.info": "SF:a.js\nDA:1\n" });
  const before = userFiles(root);
  const { message } = await (await connect(root)).refusal("test_coverage", { suites, output: "report.html" });
  expect([message, userFiles(root)]).toEqual(['e2e.info:2: expected DA:line,count, got "DA:1".', before]);
});
