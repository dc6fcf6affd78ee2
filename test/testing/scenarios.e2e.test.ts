import { expect, test } from "vitest";
import { packagePath } from "../../src/base/package/files.ts";
import { scenarioFile } from "../../src/testing/scenarios/format.ts";
import { folder, read, userFiles } from "../harness/files.ts";
import { built, scenario } from "../harness/scenario.ts";

const PROGRAM = {
  "app.mjs": `import { readFileSync, writeFileSync } from "node:fs";
    import { createRequire } from "node:module";
    import { text } from "node:stream/consumers";
    export async function run([verb, word], io) {
      const way = io === process ? "command" : "entry";
      if (verb === "add") {
        const Database = createRequire(${JSON.stringify(packagePath("package.json"))})("better-sqlite3");
        new Database("tasks.db").exec("create table tasks(title)").prepare("insert into tasks values (?)").run(word ?? way);
        writeFileSync("log.txt", readFileSync("log.txt") + (await text(io.stdin)) + io.env.WHO);
        io.stdout.write("Added in " + process.cwd() + " by pid " + process.pid + "\\n");
      }
      if (verb === "leak") io.stderr.write("==7==ERROR: LeakSanitizer: detected memory leaks\\n");
      if (verb === "exit") process.exit(0);
      if (verb === "spin" && way === "entry") for (;;);
      return 0;
    }`,
  "main.mjs": 'import { run } from "./app.mjs";\nprocess.exitCode = await run(process.argv.slice(2), process);',
};
const rootWith = (scenarios, more = {}) =>
  folder({
    ...PROGRAM,
    "cli.yaml": {
      command: [process.execPath, "./main.mjs"],
      entry: "./app.mjs#run",
      mask: ["pid \\d+"],
      scenarios,
      ...more,
    },
  });
const titles = (rows) => [{ database: "tasks.db", query: "select title from tasks", rows }];
const adding = { stdin: "b", env: { WHO: "c" }, files: { "log.txt": "a" } };
const codes = ({ problems }) => problems.map(({ code, run = "both" }) => `${run} ${code}`);

scenario("both runs are held to the expectations and to each other, and JUnit agrees", async ({ connect }) => {
  const root = rootWith([
    {
      name: "adds",
      args: ["add", "milk"],
      ...adding,
      expect: {
        exit_code: 0,
        stdout: ["^Added", "\\d$"],
        stderr: "",
        files: { "log.txt": "^abc$", other: false },
        sql: titles([["milk"]]),
      },
    },
    { name: "stores <two> things", args: ["add"], ...adding, expect: { sql: titles([["command"]]) } },
    { name: "misses", expect: { exit_code: 1, stdout: "a", files: { "log.txt": true } } },
  ]);
  const { call } = await connect(root, { flags: ["--allow-exec"] });
  const { ok, scenarios } = await call("test_scenarios", { file: "cli.yaml", output: "junit.xml" });
  expect([ok, scenarios.map(({ agree }) => agree)]).toEqual([false, [true, false, true]]);
  expect(scenarios.map(codes)).toEqual([
    [],
    ["entry sql", "both disagree"],
    ["both exit_code", "both stdout", "both files"],
  ]);
  expect(scenarios[1].problems[1].diff).toContain('-["command"]\n+["entry"]');
  expect(read(root, "junit.xml")).toMatch(
    /<testsuite name="cli.yaml" tests="3" failures="2".*name="stores &lt;two&gt; things"/s,
  );
  expect(Object.keys(userFiles(root)).sort()).toEqual(["app.mjs", "cli.yaml", "junit.xml", "main.mjs"]);
});

test("a sanitizer report fails, and an entry that exits or hangs leaves the server running", async () => {
  const scenarios = ["leak", "exit", "spin"].map((name) => ({ name, args: [name], expect: { exit_code: 0 } }));
  scenarios[2].timeout_seconds = 4;
  const { call } = await built.connect(rootWith(scenarios), { flags: ["--allow-exec"] });
  const result = await call("test_scenarios", { file: "cli.yaml" });
  expect(result.scenarios.map(codes)).toEqual([["both sanitizer"], ["entry entry_exited"], ["entry timeout"]]);
  expect((await call("test_audit")).tests).toBe(0);
});

test("the entry may be a second command", async () => {
  const entry = [process.execPath, "-e", "console.log('other')"];
  const { scenarios } = await built.whole(
    rootWith([{ name: "a", expect: { exit_code: 0 } }], { entry }),
    "test_scenarios",
    { file: "cli.yaml" },
  );
  expect(scenarios[0].problems).toMatchObject([{ code: "disagree", diff: expect.stringContaining("+other") }]);
});

scenario("nothing runs without consent, and the question shows the environment", async ({ connect }) => {
  const root = rootWith([{ name: "a", env: { NODE_OPTIONS: "--no-warnings" }, expect: { exit_code: 0 } }]);
  const args = { file: "cli.yaml", output: "junit.xml" };
  const before = userFiles(root);
  const error = await (await connect(root)).refusal("test_scenarios", args);
  expect(error).toMatchObject({
    code: "consent_required",
    message: expect.stringContaining("env NODE_OPTIONS=--no-warnings"),
  });
  expect(userFiles(root)).toEqual(before);
});

scenario("a malformed file is refused with its line", async ({ connect }) => {
  const faults = [
    ["    args: [a]", /:4: this scenario expects nothing/],
    ["    expect: {stdout: []}", /:5: this scenario expects nothing/],
    ["    expect: {exitcode: 0}", /:5: unknown key "exitcode".*"exit_code"/],
    ["    expect: {exit_code: zero}", /:5: .*expected number, got "zero"/],
    ["    expect: {stdout: '('}", /:5: .*not a valid regular expression/],
    ["    expect: {files: {../a: true}}", /:5: expected a path inside/],
    ["    expect: {exit_code: 0}\n  - {name: a, expect: {exit_code: 0}}", /:6: a second scenario/],
    ["   expect: [", /:5:\d+: invalid YAML/],
  ];
  const head = "command: [node]\nentry: [node]\nscenarios:\n  - name: a\n";
  const { refusal } = await connect(
    folder(Object.fromEntries(faults.map(([text], at) => [`${at}.yaml`, head + text]))),
  );
  for (const [at, [, message]] of faults.entries())
    expect((await refusal("test_scenarios", { file: `${at}.yaml` })).message).toMatch(message);
});

test("the published JSON Schema is the one that the runner uses", () => {
  const published = JSON.parse(read(packagePath("references", "testing"), "scenarios.schema.json"));
  expect(published).toEqual(scenarioFile.toJSONSchema({ io: "input" }));
});
