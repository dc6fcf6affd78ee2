import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { vscodeUserFolders } from "../../src/base/instructions/locations.ts";
import { savedForms } from "../harness/encodings.ts";
import { folder, read, userFiles, write } from "../harness/files.ts";
import { inProcess, scenario } from "../harness/scenario.ts";

const FILE = ".github/instructions/testing-memory.instructions.md";
const WRITTEN =
  "---\n# mine\napplyTo: 'test/**'\n---\n# Café notes  \n\n## Freeze the clock\n\n```md\n## no lesson\n```\n\n## Seed random data\nAlways.";

scenario("a lesson is saved once, replaced in place, and found", async ({ connect }) => {
  const root = folder({ [FILE]: WRITTEN });
  const { call } = await connect(root);
  const save = (lesson, more) => call("memory_save", { lesson, scope: "ws", ...more });
  expect(await save("Give each test its own temporary folder")).toMatchObject({ action: "appended", path: FILE });
  expect(await save(">testing Use a separate temp directory for every test")).toMatchObject({ action: "duplicate" });
  expect(await save(">tesitng Close sockets")).toMatchObject({ ok: false, suggested_domains: ["testing"] });
  expect(await save(">testing Never freeze the clock")).toMatchObject({
    action: "needs_confirmation",
    existing: { line: 7 },
  });
  await save("Inject the clock", { replace: "Freeze the clock", apply_to: ["*.{test,spec}.ts"] });
  expect(read(root, FILE)).toBe(
    "---\n# mine\napplyTo: 'test/**,*.{test,spec}.ts'\n---\n# Café notes  \n\n## Inject the clock\n\n## Seed random data\nAlways.\n\n## Give each test its own temporary folder\n",
  );
  expect(await save(">python Annotate public functions")).toMatchObject({ action: "created", apply_to: ["**/*.py"] });
  const titles = async (args) => (await call("memory_find", args)).lessons.map(({ title }) => title);
  expect(await titles({ query: "temp directories" })).toEqual(["Give each test its own temporary folder"]);
  expect(await titles({ file: "app/main.py" })).toEqual(["Annotate public functions"]);
  expect(await titles({ file: "src/a.spec.ts" })).toHaveLength(3);
});

scenario("a refusal changes nothing", async ({ connect }) => {
  const [root, HOME] = [folder({ [FILE]: `${WRITTEN}\n\`\`\`\nopen` }), folder()];
  const before = userFiles(root);
  const { refusal } = await connect(root, { env: { HOME }, answer: () => false });
  const refusals = [
    [{ lesson: ">testing ws Log in with password=hunter22" }, "secret"],
    [{ lesson: ">testing ws" }, "invalid_argument"],
    [{ lesson: ">../up ws Close sockets" }, "invalid_argument"],
    [{ lesson: ">testing ws Close sockets", replace: "Nothing" }, "not_found"],
    [{ lesson: ">testing ws Close sockets" }, "unclosed_block"],
    [{ lesson: ">testing global Close sockets", target: "cursor" }, "no_user_rules"],
    [{ lesson: "Close sockets" }, "declined"],
  ];
  for (const [args, code] of refusals) expect((await refusal("memory_save", args)).code).toBe(code);
  expect([userFiles(root), userFiles(HOME)]).toEqual([before, {}]);
});

scenario("each agent gets the file that it loads", async ({ connect }) => {
  const [root, HOME] = [folder(), folder()];
  write(vscodeUserFolders({ HOME })[0], { "prompts/memory.instructions.md": "## Quote globs\n" });
  const { call } = await connect(root, { env: { HOME }, name: "claude-code", answer: () => true });
  const lesson = { lesson: "Annotate functions", domain: "python", apply_to: ["*.py", "*.pyi"] };
  expect((await call("memory_save", lesson)).problems).toMatchObject([{ code: "globs_ignored" }]);
  expect(read(HOME, ".claude/rules/python-memory.md")).not.toContain("paths");
  await call("memory_save", { ...lesson, lesson: "Sort imports", scope: "workspace" });
  expect(read(root, ".claude/rules/python-memory.md")).toContain("paths:\n  - '*.py'\n  - '*.pyi'\n");
  await call("memory_save", { ...lesson, target: "copilot" });
  expect(read(HOME, ".copilot/instructions/python-memory.instructions.md")).toContain("applyTo: '*.py,*.pyi'\n");
  expect((await call("memory_save", { ...lesson, target: "cursor", apply_to: ["*.{py,pyi}"] })).problems).toMatchObject(
    [{ code: "workspace_only" }],
  );
  expect(read(root, ".cursor/rules/python-memory.mdc")).toContain("globs: *.py,*.pyi\nalwaysApply: false\n");
  const { lessons, problems } = await call("memory_find");
  expect(lessons.map(({ domain }) => domain)).toEqual(["python", "python", "python", "python", "general"]);
  expect(problems).toMatchObject([{ code: "legacy_folder" }]);
});

scenario("writers in different workspaces lose nothing", async ({ whole }) => {
  const HOME = folder();
  const lessons = ["Freeze the clock", "Close every socket", "Prefer real files", "Close every socket"];
  await Promise.all(lessons.map((lesson) => whole(folder(), "memory_save", { lesson }, { env: { HOME } })));
  const headings = read(HOME, ".copilot/instructions/memory.instructions.md").match(/(?<=^## ).*/gm);
  expect(headings.sort()).toEqual(lessons.slice(0, 3).sort());
});

test.each(savedForms(WRITTEN))("a file saved as %s keeps every byte", async (_form, bytes) => {
  const root = folder({ [FILE]: bytes });
  await inProcess.whole(root, "memory_save", { lesson: ">testing ws Close sockets" });
  expect(readFileSync(join(root, FILE)).subarray(0, bytes.length)).toEqual(bytes);
  const { lessons } = await inProcess.whole(root, "memory_find", { file: "test/a.js" });
  expect(lessons.map(({ title }) => title)).toEqual(["Freeze the clock", "Seed random data", "Close sockets"]);
});
