import { expect, test } from "vitest";
import { folder, read } from "../harness/files.ts";
import { findProgram, need } from "../harness/needs.ts";
import { eventually, isRunning } from "../harness/processes.ts";
import { scenario } from "../harness/scenario.ts";
import { codesOf, EXACT, evaluate } from "./runs.ts";

const node = (source) => [process.execPath, "-e", source];
const once = (body) => node(`const row = JSON.parse(fs.readFileSync(0)); ${body}`);
const perLine = (body) =>
  node(
    `readline.createInterface({ input: process.stdin }).on("line", (line) => { const row = JSON.parse(line); ${body} })`,
  );
const outputs = (...texts) => texts.map((output) => ({ output }));
const scoresOf = ({ results }, name) =>
  results.map((row) => row[`${name}_score`]?.score ?? row[`${name}_execution_details`].exceptions[0]);

scenario("a task makes the outputs, and a command grades them", async ({ connect }) => {
  const client = await connect(folder(), { flags: ["--allow-exec"] });
  const task = { command: once("if (!row.word) throw new Error('no word'); console.log(row.word.toUpperCase())") };
  const evaluators = [{ type: "command", command: once("console.log(row.output === 'A')") }];
  const { run } = await client.call("eval_run", {
    rows: [{ word: "a" }, { word: "" }],
    task,
    evaluators,
    exit_on_error: false,
  });
  const result = await client.call("eval_results", { run });
  expect(scoresOf(result, "command")).toEqual([1, expect.stringMatching(/task failed.*exited with 1.*no word/s)]);
  expect(result.results[0].output).toBe("A");
});

test("a persistent command takes a row per line, and starts again after a fault", async () => {
  const command = perLine(`
    if (row.output === "crash") process.exit(3);
    console.log(row.output === "noisy" ? "debug" : JSON.stringify({ score: (globalThis.seen = (globalThis.seen ?? 0) + 1) }));`);
  const args = { rows: outputs("a", "b", "crash", "c", "noisy", "d"), concurrency: 1 };
  const result = await evaluate({ ...args, evaluators: [{ type: "command", command, persistent: true }] });
  expect(scoresOf(result, "command")).toEqual([
    1,
    2,
    expect.stringContaining("exited with 3"),
    1,
    expect.stringContaining("logs to stderr"),
    1,
  ]);
});

test("a command that hangs is ended at its timeout", async () => {
  const root = folder();
  const task = { command: ["sh", "-c", "echo $$ > pid; exec sleep 100"] };
  const result = await evaluate({ rows: [{ expected: "" }], task, evaluators: EXACT, timeout_seconds: 0.5 }, { root });
  expect(scoresOf(result, "exact_match")).toEqual([expect.stringContaining("within 0.5 s")]);
  await eventually(() => expect(isRunning(Number(read(root, "pid")))).toBe(false));
});

test("a program that does not exist stops the run", async () => {
  const evaluators = [{ type: "command", command: ["./no-such-program"], persistent: true }];
  expect(codesOf(await evaluate({ rows: outputs("a", "b"), evaluators }))).toEqual(["command_not_found"]);
});

const MODULES = {
  "check.mjs": `export async function same({ output }) {
    console.log("a log line");
    if (output === "bad") throw new Error("unreadable");
    return output === "skip" ? null : output === "same";
  }`,
  "check.py": `def same(output):
    print("a log line")
    if output == "bad": raise ValueError("unreadable")
    return None if output == "skip" else output == "same"`,
};

test.for(Object.keys(MODULES))(
  "the module %s may log, throw and abstain, and a skip is in no mean",
  async (file, context) => {
    if (file.endsWith(".py")) need(context, findProgram("python3"), "Python");
    const args = {
      rows: outputs("skip", "same", "bad"),
      evaluators: [{ type: "module", module: `${file}#same` }],
      concurrency: 1,
    };
    const result = await evaluate(args, { root: folder(MODULES) });
    expect(scoresOf(result, "module")).toEqual([undefined, 1, expect.stringContaining("unreadable")]);
    expect(result.evaluators[0]).toMatchObject({ skipped: 1, scored: 1, errors: 1, mean: 1 });
  },
);
