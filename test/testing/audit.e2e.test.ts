import { expect } from "vitest";
import { savedForms } from "../harness/encodings.ts";
import { commit, folder, read, userFiles, write } from "../harness/files.ts";
import { scenario } from "../harness/scenario.ts";

const empty = (name) => `def test_${name}():\n    save("é")\n`;
const places = ({ findings }) => findings.map(({ file, line, rule }) => `${file}:${line} ${rule}`);

scenario("base limits an audit to the touched tests, and SARIF agrees with the result", async ({ connect }) => {
  const root = commit(folder(), {
    "test_a.py": `${empty("old")}\ndef test_b():\n    save(1)\n    assert count() == 1\n`,
    "test_c.py": empty("c"),
  });
  write(root, { "test_a.py": `${empty("old")}\ndef test_b():\n    save(1)\n`, "test_new.py": empty("new") });
  const result = await (await connect(root)).call("test_audit", { base: "main", output: "audit.sarif" });
  expect([result.ok, result.tests, places(result)]).toEqual([
    false,
    2,
    ["test_a.py:4 no_assertion", "test_new.py:1 no_assertion"],
  ]);
  const [{ results }] = JSON.parse(read(root, "audit.sarif")).runs;
  expect(results.map(({ locations }) => locations[0].physicalLocation.region.startLine)).toEqual([4, 1]);
});

scenario("a comment silences only its rule and its test, and strict fails on a warning", async ({ whole }) => {
  const text = `# plumbline-ignore no_assertion: a smoke test\n${empty("a")}\n# plumbline-ignore tautology\ndef test_b():\n    assert f("# plumbline-ignore-file") is not None\n`;
  const root = folder({ "test_a.py": text });
  const result = await whole(root, "test_audit");
  expect([result.ok, result.silenced, places(result)]).toEqual([true, 1, ["test_a.py:6 existence_only"]]);
  expect((await whole(root, "test_audit", { strict: true })).ok).toBe(false);
  expect((await whole(root, "test_audit", { strict: true, ignore: ["existence_only"] })).ok).toBe(true);
});

scenario("groups, tags, variants and scenarios without a test are measured", async ({ connect }) => {
  const root = folder({
    "quality/QUALITY.md":
      "# Quality\n## Fitness-to-Purpose Scenarios\n### Scenario 1: Lost cart\nA.\n### Scenario 2: Double charge\nB.\n",
    "a.test.js": `describe("Spec Requirements", () => { test("[Req: formal — §1] sums", () => expect(f()).toBe(1)) });
      test.each([1, 2])("scenario 1 holds for %s", (n) => expect(f(n)).toBe(1));
      test("[Req: inferred — guard] takes null", () => expect(f(null)).toBe(1));
      test("plain", () => expect(f()).toBe(1));`,
  });
  expect(await (await connect(root)).call("test_audit")).toMatchObject({
    groups: { spec: 1, scenario: 1, boundary: 1, other: 1 },
    requirement_tags: { formal: 1, inferred: 1, untagged: 2 },
    cross_variant: { tests: 1, share: 0.25 },
    untested_scenarios: [{ title: "Scenario 2: Double charge", line: 5 }],
  });
});

scenario("any encoding is read, and what is not read is counted", async ({ connect }) => {
  const saved = savedForms(`\n${empty("a")}`).map(([, bytes], at) => [`test_${at}.py`, bytes]);
  saved.push(["test_cyrillic.py", Buffer.from(`# \xcf\xf0\xe8\xe2\xe5\xf2 \xec\xe8\xf0\n${empty("a")}`, "latin1")]);
  const root = commit(folder(), {
    ...Object.fromEntries(saved),
    ".gitignore": "test_ignored.py\n",
    "test_ignored.py": empty("a"),
    "test_binary.py": Buffer.from([0, 0, 0, 1, 2, 0, 0, 0, 255]),
    "test_made.py": `# @generated\n${empty("a")}`,
    "vendor/test_a.py": empty("a"),
    "CartTests.swift": "",
    "cut.test.js": "test('a', () => { expect(f()).toBe(1) });\ntest('b', () => { f(",
  });
  const result = await (await connect(root)).call("test_audit");
  expect(places(result)).toEqual(saved.map(([path]) => `${path}:2 no_assertion`));
  expect(result.left_out).toEqual({ ignored: 1, binary: 1, generated: 1, vendored: 1, other_language: 1 });
  expect(result.partial).toEqual([{ file: "cut.test.js", line: 2 }]);
});

scenario("a bad argument is refused, and nothing is written", async ({ connect }) => {
  const root = commit(folder(), { "test_a.py": empty("a"), "mine.sarif": "{}" });
  const before = userFiles(root);
  const { refusal } = await connect(root);
  for (const [args, code] of [
    [{ paths: ["tset_a.py"] }, "not_found"],
    [{ paths: [".."] }, "outside_root"],
    [{ base: "nowhere" }, "unknown_ref"],
    [{ ignore: ["skiped"] }, "invalid_argument"],
    [{ output: "mine.sarif" }, "output_exists"],
  ])
    expect((await refusal("test_audit", { output: "new.sarif", ...args })).code).toBe(code);
  expect(userFiles(root)).toEqual(before);
});

scenario("many targets come in pages", async ({ connect }) => {
  const guards = Array.from({ length: 150 }, (_, n) => `def f${n}(a):\n    if a is None: return ${n}\n`);
  const pages = await (await connect(folder({ "a.py": guards.join("") }))).pages("test_targets");
  expect(pages.length).toBeGreaterThan(1);
  expect(pages.flatMap(({ patterns }) => patterns.map(({ line }) => line))).toEqual(guards.map((_, n) => 2 * n + 2));
});
