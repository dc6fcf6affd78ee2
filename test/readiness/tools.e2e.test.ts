import { expect } from "vitest";
import { folder, read, userFiles } from "../harness/files.ts";
import { scenario } from "../harness/scenario.ts";

const shop = (files) =>
  folder({
    "package.json": { name: "<b>shop</b>", scripts: { build: "tsc", test: "vitest" } },
    "README.md": "It sells tea.",
    ...files,
  });
const find = ({ criteria }, id) => criteria.find((criterion) => criterion.id === id);

scenario("policies chain from the repository, and the gate and the reports agree", async ({ connect, cli }) => {
  const root = shop({
    ".github/agentrc.config.json": { policies: ["./org.json", ".github/team.json"] },
    "org.json": {
      name: "org",
      criteria: { disable: ["lockfile", "lisence"], override: { license: { impact: "info", level: 3 } } },
      thresholds: { passRate: 1 },
    },
    ".github/team.json":
      '{ "name": "team", /* lenient */ "criteria": { "override": { "license": { "level": 2 } } }, "thresholds": { "passRate": 0.6 }, }',
  });
  const client = await connect(root);
  const result = await client.call("readiness_assess", { output: "report.json", fail_level: 2 });
  expect(result).toMatchObject({ ok: false, level: 1, policies: ["org", "team"] });
  expect([find(result, "lockfile"), find(result, "license")]).toMatchObject([undefined, { impact: "info", level: 2 }]);
  expect(result.problems).toMatchObject([{ code: "unknown_id", message: expect.stringContaining('"license"') }]);
  // Three high criteria and a medium one pass; seven high and nine medium ones fail.
  expect(result.score).toBeCloseTo(15 / (15 + 7 * 4 + 9 * 3));
  expect(JSON.parse(read(root, "report.json"))).toMatchObject({
    achievedLevel: 1,
    isMonorepo: false,
    policies: { chain: ["org", "team"] },
  });
  await client.call("readiness_assess", { output: "index.html" });
  expect(read(root, "index.html")).toMatch(/&lt;b&gt;shop[\s\S]*Fix First[\s\S]*Backlog/);
  expect((await cli(root, ["readiness", "assess", "--fail-level", "1"])).code).toBe(0);
  expect((await cli(root, ["readiness", "assess", "--policy", "team.json,strict"])).code).toBe(2);
  expect(
    (await cli(root, ["readiness", "assess", "--policy", ".github/team.json,strict", "--fail-level", "1"])).code,
  ).toBe(1);
});

scenario("bad input is refused, and nothing changes", async ({ connect }) => {
  const root = shop({
    "level.json": { name: "a", criteria: { override: { readme: { level: 9 } } } },
    "run.js": "throw 1",
    "policies/old.json": {},
  });
  const [client, before] = [await connect(root), userFiles(root)];
  const refusals = [
    ["readiness_assess", { path: "gone" }, "not_found"],
    ["readiness_assess", { policy: ["level.json"], output: "a.html" }, "bad_setting"],
    ["readiness_assess", { policy: ["./run.js"] }, "policy_is_code"],
    ["readiness_assess", { output: "README.md" }, "output_exists"],
    ["readiness_policy", { action: "new", name: "old", activate: true }, "output_exists"],
    ["readiness_policy", { action: "new", name: "a", override: { readme: { impact: "huge" } } }, "bad_setting"],
    [
      "readiness_instructions",
      { files: [{ path: "README.md", content: "Gone." }], overwrite: true, dry_run: false },
      "wrong_file_kind",
    ],
    ["readiness_instructions", { areas: ["web"] }, "not_found"],
  ];
  for (const [tool, args, code] of refusals) expect((await client.refusal(tool, args)).code).toBe(code);
  const files = [
    { path: "AGENTS.md", content: "Run `npm test`." },
    { path: "CLAUDE.md", content: "Error: the model is not available." },
  ];
  expect(await client.call("readiness_instructions", { files, dry_run: false })).toMatchObject({
    ok: false,
    problems: [{ code: "not_instructions" }],
  });
  expect(userFiles(root)).toEqual(before);
});

scenario("a new policy says what it hides, and is in force once activated", async ({ connect }) => {
  const root = shop({ "agentrc.config.json": '{\r\n\t// ours\r\n\t"strategy": "flat"\r\n}\r\n' });
  const client = await connect(root);
  const made = await client.call("readiness_policy", {
    action: "new",
    name: "site",
    from: "strict",
    disable: ["observability", "readme", "pre-commit"],
    activate: true,
  });
  expect(made).toMatchObject({ path: "policies/site.json", hides: ["observability"], pass_rate: 1 });
  expect(made.problems.map(({ code }) => code)).toEqual(["hides_failures", "empty_pillar"]);
  expect(read(root, "agentrc.config.json")).toMatch(/^\{\r\n\t\/\/ ours\r\n[\s\S]*"\.\/policies\/site\.json"/);
  expect((await client.call("readiness_policy")).policies).toEqual(made.policies);
  expect(await client.call("readiness_assess")).toMatchObject(made.after);
});

scenario("drafts pass their own check, and replace nothing unasked", async ({ connect }) => {
  const root = shop({
    "agentrc.config.json": {
      workspaces: [{ name: "svc", path: "services", areas: [{ name: "api", applyTo: "api/**" }] }],
    },
    "services/api/go.mod": "module api\n\ngo 1.22\n",
    "services/api/api_test.go": "func TestApi() {}",
  });
  const [client, before] = [await connect(root), userFiles(root)];
  const args = { strategy: "nested", areas: ["svc/api"], claude_md: true };
  expect(
    (await client.call("readiness_instructions", { ...args, output: "AGENTS.md" })).files.map(({ path }) => path),
  ).toContain(".agents/testing.md");
  expect(userFiles(root)).toEqual(before);
  expect(await client.call("readiness_instructions", { ...args, dry_run: false })).toMatchObject({
    written: true,
    problems: [],
  });
  expect(read(root, ".github/instructions/testing.instructions.md")).toContain(
    "applyTo: '**/*.{test,spec}.{ts,tsx,js,jsx,mjs,cjs},**/*_test.go'",
  );
  expect(read(root, ".github/instructions/svc-api.instructions.md")).toMatch(
    /applyTo: 'services\/api\/\*\*'[\s\S]*`cd services\/api && go test/,
  );
  const result = await client.call("readiness_assess", { per_area: true });
  expect(["instructions-accurate", "instructions-consistency"].map((id) => find(result, id).status)).toEqual([
    "pass",
    "pass",
  ]);
  expect(result.areas).toEqual([{ name: "svc/api", path: "services/api", failed: ["area-readme"] }]);

  const mine = { files: [{ path: "CLAUDE.md", content: "Run `npm test`.\n" }], dry_run: false };
  expect(await client.call("readiness_instructions", mine)).toMatchObject({ ok: false, files: [{ action: "keep" }] });
  expect(read(root, "CLAUDE.md")).toBe("@.github/copilot-instructions.md\n");
  await client.call("readiness_instructions", { ...mine, overwrite: true });
  expect(read(root, "CLAUDE.md")).toBe("Run `npm test`.\n");
});
