import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { parse } from "csv-parse/sync";
import { expect, test } from "vitest";
import { openPage } from "../harness/browser.ts";
import { folder, read, readJsonl } from "../harness/files.ts";
import { inProcess, scenario } from "../harness/scenario.ts";
import { EXACT, evaluate } from "./runs.ts";

const HOSTILE = '=1+1 <img src=x onerror="alert(1)"> ]]> \u0000';
const ROWS = [
  { id: "a", input: "first", output: "x", expected: "x" },
  { id: 'b"<', input: "second", output: HOSTILE, expected: "x" },
  { id: "c", input: "third", expected: "x", extra: 1 },
];

scenario("exports agree with the stored run", async ({ connect }) => {
  const root = folder();
  const client = await connect(root);
  const { run } = await client.call("eval_run", {
    rows: ROWS,
    evaluators: EXACT,
    exit_on_error: false,
    output: "all.jsonl",
  });
  const { results } = await client.call("eval_results", { run, output: "all.csv" });
  expect(readJsonl(root, "all.jsonl")).toEqual(results);
  const table = parse(read(root, "all.csv"), { columns: true });
  expect(Object.keys(table[0])).toEqual([
    "id",
    "input",
    "output",
    "expected",
    "extra",
    "exact_match_score",
    "exact_match_execution_details",
  ]);
  expect([table[1].output, JSON.parse(table[1].exact_match_score)]).toEqual([
    `'${HOSTILE}`,
    results[1].exact_match_score,
  ]);
  await client.call("eval_results", { run, only: "errors", output: "all.jsonl" });
  expect(readJsonl(root, "all.jsonl")).toEqual([results[2]]);
});

test("the reports and the JUnit file hold users' text as text, and rows can be filtered", async (context) => {
  const root = folder();
  await evaluate({ rows: ROWS.map((row) => ({ ...row, output: "x" })), evaluators: EXACT, name: "old" }, { root });
  const { run } = await evaluate({ rows: ROWS, evaluators: EXACT, output: "run.html" }, { root });
  await inProcess.whole(root, "eval_results", { run, output: "run.xml" });
  await inProcess.whole(root, "eval_compare", { baseline: "old", candidate: run, output: "change.html" });

  const { page, errors } = await openPage(context, pathToFileURL(join(root, "run.html")).href);
  const shownIds = () => page.locator(".rows tbody tr:visible td:first-child").allTextContents();
  expect(await page.textContent("main")).toContain("50.0% 9.5% to 90.5%");
  expect(await page.locator("figure title").allTextContents()).toEqual(["0 to 0.1: 1 row", "0.9 to 1: 1 row"]);
  expect(await shownIds()).toEqual(['b"<', "c", "a"]);
  await page.getByLabel("Failed").check();
  expect(await shownIds()).toEqual(['b"<']);
  await page.getByLabel("All").check();
  await page.getByRole("searchbox").fill("third");
  expect([await shownIds(), await page.locator("img").count()]).toEqual([["c"], 0]);

  await page.goto(pathToFileURL(join(root, "change.html")).href);
  const cells = await page.locator(".rows td").allTextContents();
  expect(cells.slice(2)).toEqual([expect.stringMatching(/Baseline 1output x/), expect.stringContaining("<img src=x")]);
  expect(errors).toEqual([]);

  const cases = await page.evaluate(
    (xml) => {
      const parsed = new DOMParser().parseFromString(xml, "text/xml");
      return [...parsed.querySelectorAll("testcase, parsererror")].map((node) => [
        node.getAttribute("name"),
        node.firstChild?.nodeName ?? "passed",
      ]);
    },
    read(root, "run.xml"),
  );
  expect(cases).toEqual([
    ["a", "passed"],
    ['b"<', "failure"],
    ["c", "error"],
  ]);
});
