import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { savedForms } from "../harness/encodings.ts";
import { commit, folder, git } from "../harness/files.ts";
import { inProcess } from "../harness/scenario.ts";

async function verdicts(root, args) {
  const result = await inProcess.whole(root, "readiness_assess", args);
  const all = [...result.criteria, ...result.extras];
  const line = ({ status, evidence }) => (status === "pass" ? evidence[0] : status);
  return {
    ...Object.fromEntries(all.map((each) => [each.id, line(each)])),
    apps: result.app_count,
    level: result.level,
  };
}

const ci = (...steps) => ({
  ".github/workflows/ci.yml": `jobs:\n  ci:\n    steps:\n${steps.map((step) => `      - ${step}\n`).join("")}`,
});
const skill = (name) =>
  `---\nname: ${name}\ndescription: Releases the package.\n---\n\nTag the commit, then publish.\n`;
const CI = ".github/workflows/ci.yml";
const PROSE = "# Shop\n\nIt sells tea.\n";

// A path stands for a pass that cites that file.
test.each([
  [
    "a Cargo workspace",
    {
      "Cargo.toml": '[workspace]\nmembers = ["a", "b"]\n',
      "a/Cargo.toml": "[package]",
      "b/Cargo.toml": "[package]",
      "a/src/lib.rs": "#[test]\nfn adds() {}",
      "Cargo.lock": "version = 4",
      "rustfmt.toml": "max_width = 90",
      "clippy.toml": "msrv = '1.80'",
    },
    {
      apps: 2,
      "lint-config": "clippy.toml",
      "format-config": "rustfmt.toml",
      lockfile: "Cargo.lock",
      "build-script": "a/Cargo.toml",
      "test-script": "a/Cargo.toml",
    },
  ],
  [
    "a uv project with just",
    {
      "pyproject.toml": "[project]\n[tool.ruff]\n[tool.mypy]\n",
      "uv.lock": "version = 1",
      justfile: "test *args:\n    uv run pytest\n",
    },
    {
      "lint-config": "pyproject.toml",
      "typecheck-config": "pyproject.toml",
      lockfile: "uv.lock",
      "test-script": "justfile",
      "build-script": "skip",
    },
  ],
  [
    "a pyproject without tools",
    { "pyproject.toml": "[project]\nname = 'a'\n# [tool.mypy]\n", "requirements.txt": "flask>=3\n" },
    { "typecheck-config": "fail", "lint-config": "fail", lockfile: "fail", "test-script": "fail" },
  ],
  [
    "a Go workspace",
    {
      "go.work": "use (\n\t./a\n\t./b\n)\n",
      "a/go.mod": "module a",
      "b/go.mod": "module b",
      "a/a_test.go": "func TestA() {}",
    },
    { apps: 2, "build-script": "a/go.mod", "test-script": "fail", "format-config": "a/go.mod", lockfile: "skip" },
  ],
  [
    "Gradle modules",
    {
      "settings.gradle.kts": 'include("app", ":lib:core")',
      "app/build.gradle.kts": 'plugins { id("detekt") }',
      "lib/core/build.gradle.kts": "plugins {}",
      "app/src/test/kotlin/ATest.kt": "@Test fun a() {}",
    },
    { apps: 2, "lint-config": "app/build.gradle.kts", "test-script": "app/build.gradle.kts" },
  ],
  [
    "Maven's default goal",
    { "pom.xml": "<defaultGoal>verify checkstyle:check</defaultGoal>", ...ci("run: mvn --batch-mode") },
    { "ci-runs-tests": CI, "ci-runs-lint": CI },
  ],
  [
    "a .NET solution",
    {
      "A.sln": 'Project = "A", "src\\A\\A.csproj"\nProject = "T", "test\\T\\T.csproj"',
      "src/A/A.csproj": '<PackageReference Include="Serilog" />',
      "test/T/T.csproj": "<Project/>",
      "test/T/ATests.cs": "Assert.True(a);",
    },
    { apps: 2, observability: "src/A/A.csproj", "test-script": "A.sln" },
  ],
  [
    "Ruby",
    {
      Gemfile: "gem 'rake'",
      "Gemfile.lock": "GEM",
      Rakefile: "Rake::TestTask.new\ntask default: :test\n",
      ".rubocop.yml": "AllCops:",
      ".gitlab-ci.yml": "job:\n  script:\n    - bundle exec rake\n",
    },
    { "test-script": "Rakefile", "lint-config": ".rubocop.yml", "ci-runs-tests": ".gitlab-ci.yml" },
  ],
  [
    "PHP",
    {
      "composer.json": { scripts: { test: "phpunit" } },
      "phpstan.neon": "parameters:",
      Jenkinsfile: "pipeline { steps { sh 'composer test' } }",
    },
    { "test-script": "composer.json", "typecheck-config": "phpstan.neon", "ci-runs-tests": "Jenkinsfile" },
  ],
  [
    "C++",
    {
      "CMakeLists.txt": "project(a)",
      "tests/a.cpp": "assert(a);",
      ".clang-tidy": "Checks: '*'",
      COPYING: "Copy it freely.",
      "README.rst": "A\n===\n\nIt adds numbers.",
    },
    { "test-script": "CMakeLists.txt", "lint-config": ".clang-tidy", license: "COPYING", readme: "README.rst" },
  ],
  [
    "a root task for every package",
    {
      "package.json": { workspaces: ["packages/*", "!packages/old"], scripts: { build: "tsc -b" } },
      "packages/a/package.json": {},
      "packages/b/package.json": {},
      "packages/old/package.json": {},
      ".husky/pre-commit": "npm test",
    },
    { apps: 2, "build-script": "package.json", "pre-commit": ".husky/pre-commit" },
  ],
  [
    "projects that nothing declares",
    { "backend/go.mod": "module a", "frontend/package.json": {}, "examples/a/package.json": {} },
    { apps: 2, "build-script": "fail" },
  ],
  [
    "empty files and placeholders",
    {
      "package.json": { scripts: { build: "true", test: 'echo "Error: no test specified" && exit 1' } },
      "README.md": "# Shop\n",
      LICENSE: "",
      "SECURITY.md": "TODO: write it",
      "tsconfig.json": "{}",
      ".mcp.json": { mcpServers: {} },
      "AGENTS.md": "",
      "CLAUDE.md": "@AGENTS.md",
      "apm.yml": "",
      [CI]: "# apm audit\n",
      ".github/skills/a/SKILL.md": "",
    },
    {
      level: 0,
      "build-script": "fail",
      "test-script": "fail",
      readme: "fail",
      license: "fail",
      "security-policy": "fail",
      "typecheck-config": "fail",
      "mcp-config": "fail",
      "custom-instructions": "fail",
      "apm-config": "fail",
      "apm-ci-integration": "fail",
      "ci-config": "fail",
      "copilot-skills": "fail",
    },
  ],
  [
    "folders named in VS Code's settings",
    {
      ".vscode/settings.json": {
        "chat.agentSkillsLocations": { "ai/skills": true },
        "chat.agentFilesLocations": ["ai/agents"],
      },
      "ai/skills/ship/SKILL.md": skill("ship"),
      "ai/agents/a.md": PROSE,
    },
    {
      "copilot-skills": "ai/skills/ship/SKILL.md",
      "skills-valid": "ai/skills/ship/SKILL.md",
      "custom-agents": "ai/agents/a.md",
    },
  ],
  ["a skill named unlike its folder", { ".agents/skills/ship/SKILL.md": skill("release") }, { "skills-valid": "fail" }],
  [
    "an import of other instructions",
    { "AGENTS.md": PROSE, "CLAUDE.md": "@AGENTS.md\n" },
    { "instructions-consistency": "AGENTS.md" },
  ],
  [
    "instructions that differ",
    { "AGENTS.md": PROSE, "GEMINI.md": "Write in Go." },
    { "instructions-consistency": "fail" },
  ],
  [
    "instructions with a missing script",
    { "package.json": {}, "AGENTS.md": "Run `npm run check` first." },
    { "instructions-accurate": "fail" },
  ],
  [
    "CI that only mentions tools",
    ci("name: pytest and eslint", "run: pip install pytest ruff", "run: echo npm test", "{tox: py312}"),
    { "ci-config": CI, "ci-runs-tests": "fail", "ci-runs-lint": "fail" },
  ],
  [
    "CI that goes through tasks and hooks",
    {
      ...ci("run: make ci", "run: pre-commit run -a"),
      Makefile: "ci: checks\n\nchecks:\n\t./tools/all.sh\n",
      "tools/all.sh": "go test ./...",
      ".pre-commit-config.yaml": "repos:\n  - hooks:\n    - id: ruff-check\n    - id: ruff-format\n",
    },
    { "ci-runs-tests": CI, "ci-runs-lint": CI, "format-config": ".pre-commit-config.yaml" },
  ],
  [
    "a policy that fails its test",
    { "governance-policy.yaml": "tests:\n  - {tool: Bash, arguments: {command: ls}, expect: deny}\n" },
    { "governance-tested": "fail" },
  ],
  [
    "a tour of a file that is gone",
    { ".tours/a.tour": { title: "A", steps: [{ file: "gone.js", line: 1, description: "Here." }] } },
    { "tours-fresh": "fail" },
  ],
])("%s", async (_name, files, expected) => {
  expect(await verdicts(folder(files))).toMatchObject(expected);
});

test("level 5 can be reached", async () => {
  const prose = ["README.md", "LICENSE", "CONTRIBUTING.md", "SECURITY.md", ".claude/agents/review.md"].map((path) => [
    path,
    PROSE,
  ]);
  const root = folder({
    ...Object.fromEntries(prose),
    ...ci("run: go vet ./...", "run: go test ./..."),
    "go.mod": "module shop\nrequire go.uber.org/zap v1.0.0",
    "go.sum": "go.uber.org/zap v1.0.0",
    "shop_test.go": "func TestShop() {}",
    ".env.example": "PORT=",
    CODEOWNERS: "* @shop",
    "renovate.json": { extends: ["config:recommended"] },
    ".mcp.json": { mcpServers: { docs: {} } },
    "AGENTS.md": "Test with `go test ./...`.",
    ".claude/skills/ship/SKILL.md": skill("ship"),
    "governance-policy.yaml":
      "rules:\n  - {name: no-rm, effect: deny, command: rm}\ntests:\n  - {tool: Bash, arguments: {command: rm a}, expect: deny}\n",
  });
  expect(await inProcess.whole(root, "readiness_assess", { policy: ["strict"] })).toMatchObject({
    level: 5,
    score: 1,
    grade: "A",
    fixes: [],
  });
});

test("an ignored file counts only if git has it, and a link only inside the repository", async () => {
  const root = commit(folder({ ".gitignore": "*.lock\n", "yarn.lock": "lodash@4:" }));
  symlinkSync(join(folder({ "README.md": PROSE }), "README.md"), join(root, "README.md"));
  expect(await verdicts(root)).toMatchObject({ lockfile: "fail", readme: "fail" });
  git(root, "add", "-f", "yarn.lock");
  expect((await verdicts(root)).lockfile).toBe("yarn.lock");
});

test.each(savedForms("build:\n\tcc main.c\n\ntest:\n\t@echo später\n"))(
  "a Makefile saved as %s",
  async (_form, Makefile) => {
    expect(await verdicts(folder({ Makefile }))).toMatchObject({ "build-script": "Makefile", "test-script": "fail" });
  },
);

test("a manifest with a comment in another code page is still read", async () => {
  const manifest = Buffer.from("# \xCD\xEE\xE3\xF3 \xCD\xE0\xED\xF3\xF1\xE5\n[tool.ruff]\n", "latin1");
  expect((await verdicts(folder({ "pyproject.toml": manifest })))["lint-config"]).toBe("pyproject.toml");
});
