import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import glob from "fast-glob";
import MarkdownIt from "markdown-it";
import { expect, test } from "vitest";
import { toolReference } from "../../scripts/tool-reference.ts";
import { packagePath } from "../../src/base/package/files.ts";
import { read } from "../harness/files.ts";
import { toolsets } from "../harness/toolsets.ts";

const root = packagePath();
const tokensOf = (page) => new MarkdownIt().parse(read(root, page), {});
const anchorOf = (heading) =>
  heading
    .toLowerCase()
    .replace(/[^\w -]/g, "")
    .replaceAll(" ", "-");

function leadsSomewhere(page, link) {
  const [path, anchor] = link.split("#");
  const target = path ? join(dirname(page), path) : page;
  if (!anchor || !existsSync(join(root, target))) return existsSync(join(root, target));
  return tokensOf(target).some(
    ({ type }, at, tokens) => type === "heading_open" && anchorOf(tokens[at + 1].content) === anchor,
  );
}

test("docs/tools.md is what `npm run docs` writes", () => {
  expect(read(root, "docs/tools.md")).toBe(toolReference());
});

test.each(toolsets)("$name has a page with a worked example, which the README links", ({ name }) => {
  expect(read(root, `docs/${name}.md`)).toContain("```console\n");
  expect(read(root, "README.md")).toContain(`(docs/${name}.md)`);
});

test("every link within the project leads to a file and a heading that exist", () => {
  const broken = glob.sync(["*.md", "{docs,skills}/**/*.md"], { cwd: root }).flatMap((page) =>
    tokensOf(page)
      .flatMap(({ children }) => children ?? [])
      .map((token) => token.attrGet("href") ?? token.attrGet("src"))
      .filter((link) => link && !/^\w+:/.test(link) && !leadsSomewhere(page, link))
      .map((link) => `${page}: ${link}`),
  );
  expect(broken).toEqual([]);
});
