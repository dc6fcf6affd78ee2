import fc from "fast-check";
import { expect, test } from "vitest";
import { lineOfSecret } from "../../src/base/call/secrets.ts";
import { vscodeUserFolders } from "../../src/base/instructions/locations.ts";
import { composeLesson, renderLesson, sectionsOf } from "../../src/memory/sections.ts";
import { compareLessons } from "../../src/memory/similarity.ts";

test.each([
  ["Use a separate temp directory for every test", "Give each test its own temporary folder", "same"],
  ["Tests should always freeze the clock.", "Freeze the clock in tests", "same"],
  ["Prefer spaces over tabs", "Prefer tabs over spaces", "close"],
  ["Never mock the database", "Mock the database", "close"],
  ["Run migrations after the deploy", "Run migrations before the deploy", "close"],
  ["Build images with Node 22", "Build images with Node 20", "close"],
  ["Seed random data", "Assert exit codes", "different"],
  ["Close every socket in tests", "Freeze the clock in tests", "different"],
])("%s, beside %s, is %s", (fresh, kept, verdict) => {
  expect(compareLessons(composeLesson(fresh, undefined), composeLesson(kept, undefined)).verdict).toBe(verdict);
});

test("a lesson stays one section, whatever Markdown it holds", () => {
  const line = fc.constantFrom("Do this", "## Heading", "# Top", "```", "~~~~", "---", "===", "", "- item", "> quote");
  const isOneSection = (lines) => {
    const lesson = renderLesson(composeLesson(["Rule", ...lines].join("\n").trim(), undefined));
    expect(sectionsOf(`# Memory\n\n${lesson}\n\n## Next\n`)).toMatchObject([{ title: "Rule" }, { title: "Next" }]);
  };
  fc.assert(fc.property(fc.array(line), isOneSection), { seed: 9 });
});

test.each([
  [`Push with ghp_${"a1".repeat(18)}`, 1],
  ["First line\npostgres://app:s3cret@db/shop", 2],
  ["Set API_KEY=$API_KEY, or token: <your token>", undefined],
  ["A token: refresh it when it expires. Set max_token=4096 and npm_config_fetch_retries", undefined],
])("the secret in %j is on line %s", (text, line) => expect(lineOfSecret(text, {})).toBe(line));

test.each([
  ["win32", "/roaming/Code/User"],
  ["darwin", "/home/Library/Application Support/Code/User"],
  ["linux", "/home/.config/Code/User"],
])("VS Code's folder on %s", (platform, expected) => {
  expect(vscodeUserFolders({ HOME: "/home", APPDATA: "/roaming" }, platform)[0].replaceAll("\\", "/")).toBe(expected);
});
