import { expect, test } from "vitest";
import { folder, userFiles } from "../harness/files.ts";
import { built, scenario } from "./toy/scenario.ts";

const touch = (word = "plain") => ["node", "-e", "fs.appendFileSync('ran', '1')", word];

function person(...answers) {
  const questions = [];
  return { questions, answer: (question) => answers[questions.push(question) - 1] };
}

scenario("without consent a command is refused, with the flag and a CLI line", async ({ connect, cli }) => {
  const root = folder();
  const { code, hint } = await (await connect(root)).refusal("toy_exec", { command: ["node", "-p", "1"] });
  expect(code).toBe("consent_required");
  expect(hint).toContain("--allow-exec");
  expect(hint).toContain(`plumbline toy exec --command '["node","-p","1"]'`);
  expect((await cli(root, ["toy", "exec", "--command", '["node","-p","1"]', "--json"])).stdout).toContain('"1\\n"');
});

scenario("the person sees the command, and only a yes runs it, once", async ({ connect }) => {
  const root = folder();
  const { questions, answer } = person(false, true);
  const { call, refusal } = await connect(root, { answer });
  expect((await refusal("toy_exec", { command: touch() })).code).toBe("declined");
  expect(userFiles(root)).toEqual({});
  await call("toy_exec", { command: touch("\u202Eodd") });
  expect(userFiles(root)).toEqual({ ran: "1" });
  expect(questions[1]).toMatch(/appendFileSync.*\\u202eodd/);
});

scenario("one call can ask twice, and each flag settles its own question", async ({ connect }) => {
  const root = folder();
  const { questions, answer } = person(true, true);
  const args = { command: touch(), publish: true };
  await (await connect(root, { answer })).call("toy_exec", args);
  expect(questions.map((question) => question.includes("post the output"))).toEqual([false, true]);
  expect((await (await connect(root, { flags: ["--allow-exec"] })).refusal("toy_exec", args)).hint).toContain(
    "--allow-publish",
  );
  await (await connect(root, { flags: ["--allow-exec", "--allow-publish"] })).call("toy_exec", args);
  expect(userFiles(root)).toEqual({ ran: "11" });
});

scenario("the policy stands above --allow-exec and the CLI", async ({ connect, cli }) => {
  const root = folder();
  const flags = ["--allow-exec"];
  const { refusal } = await connect(root, { flags });
  for (const word of ["forbidden", "doubtful"])
    expect((await refusal("toy_exec", { command: touch(word) })).code).toBe("policy_denied");
  expect((await cli(root, ["toy", "exec", "--", ...touch("forbidden")])).code).toBe(2);
  expect(userFiles(root)).toEqual({});
  await (await connect(root, { flags, answer: () => true })).call("toy_exec", { command: touch("doubtful") });
  expect(userFiles(root)).toEqual({ ran: "1" });
});

test("the built server also asks a 2025 client", async () => {
  const root = folder();
  await (await built.connect(root, { era: 2025, answer: () => true })).call("toy_exec", { command: touch() });
  expect(userFiles(root)).toEqual({ ran: "1" });
});
