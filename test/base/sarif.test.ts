import { expect, test } from "vitest";
import { renderSarif } from "../../src/base/sarif/log.ts";

test("lists each rule once, and writes paths as URIs", () => {
  const finding = { rule: "b", level: "error", message: "Wrong.", file: "app/[id]/a b.ts", line: 3 };
  const log = JSON.parse(renderSarif("tool", [{ ...finding, rule: "a" }, finding, finding], { b: "Be right." }));
  const [{ tool, results }] = log.runs;
  expect(tool.driver.rules.map(({ shortDescription }) => shortDescription.text)).toEqual(["a", "Be right."]);
  expect(results.map(({ ruleIndex }) => ruleIndex)).toEqual([0, 1, 1]);
  expect(results[1].locations[0].physicalLocation).toMatchObject({
    artifactLocation: { uri: "app/%5Bid%5D/a%20b.ts" },
    region: { startLine: 3 },
  });
});
