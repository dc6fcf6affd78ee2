import { execa } from "execa";
import { expect, test } from "vitest";
import { packagePath } from "../../src/base/package/files.ts";
import { toolsets } from "../harness/toolsets.ts";

test.each(toolsets)("the demo plays the scene of $name", async ({ name, tools }) => {
  const { stdout } = await execa("tsx", ["scripts/demo/run.ts", name], { cwd: packagePath(), preferLocal: true });
  expect(tools.filter((tool) => stdout.includes(`> ${tool.name} `)).length).toBeGreaterThan(0);
  // A scene reads results without types, so a renamed field would only show in what it prints.
  expect(stdout).not.toMatch(/\bundefined\b|\bNaN\b|\[object Object]/);
});
