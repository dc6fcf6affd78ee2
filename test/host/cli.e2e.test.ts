import { text } from "node:stream/consumers";
import { expect, test } from "vitest";
import { folder } from "../harness/files.ts";
import { built, inProcess, scenario } from "./toy/scenario.ts";

const received = async (cli, args, root = folder()) =>
  JSON.parse((await cli(root, ["toy", "echo", ...args, "--json"])).stdout).got;

scenario("flags become arguments", async ({ cli }) => {
  const flags = ["hello", "--count", "2", "--no-loud", "--names", "a,b", "--names", "c", "--step", "{line: 4}"];
  expect(await received(cli, flags)).toEqual({
    text: "hello",
    count: 2,
    loud: false,
    names: ["a", "b", "c"],
    step: { line: 4 },
  });
  expect(await received(cli, [])).toEqual({});
});

scenario("--args reads YAML, and flags win over it", async ({ cli }) => {
  const root = folder({ "args.yaml": "text: from file\ncount: 1\nnames: [x]\n" });
  expect(await received(cli, ["--args", "args.yaml", "--count", "5"], root)).toEqual({
    text: "from file",
    count: 5,
    names: ["x"],
  });
});

scenario("the words after -- are a command, flags and commas included", async ({ cli }) => {
  const { stdout } = await cli(folder(), ["toy", "exec", "--json", "--", "node", "-p", "[1,2].join()"]);
  expect(JSON.parse(stdout)).toEqual({ ok: true, stdout: "1,2\n" });
});

scenario("exit 0 is ok, 1 is not ok and 2 is an error", async ({ cli }) => {
  const codeOf = async (...args) => (await cli(folder(), args)).code;
  expect([await codeOf("toy", "echo"), await codeOf("--help"), await codeOf("toy", "echo", "fail")]).toEqual([0, 0, 1]);
  for (const args of [
    ["toy", "echo", "--count", "0"],
    ["toy", "echo", "--nope"],
    ["toy"],
    ["tyo"],
    ["call", "nope"],
    ["--toolsets", "tyo"],
  ])
    expect(await codeOf(...args), args.join(" ")).toBe(2);
});

scenario("an error is words on stderr, and JSON on stdout for a script", async ({ cli }) => {
  const forPerson = await cli(folder(), ["toy", "copy", "--path", "gone.txt"]);
  expect(forPerson).toMatchObject({
    stdout: "",
    stderr: expect.stringMatching(/^error: gone.txt does not exist.\nhint: /),
  });
  const forScript = await cli(folder(), ["call", "toy_echo"], { input: "{oops" });
  expect(JSON.parse(forScript.stdout).error).toMatchObject({
    code: "bad_json",
    message: expect.stringContaining("stdin:1:2"),
  });
});

scenario("readable output shows the first rows, and no control character from a file", async ({ cli }) => {
  const root = folder({ "a.txt": "\x1B[2Jwiped" });
  expect((await cli(root, ["toy", "copy", "--path", "a.txt"])).stdout).toBe("text: \\u001b[2Jwiped\nok\n");
  expect((await cli(root, ["toy", "list", "--rows", "300"])).stdout).toContain(
    "Showing 200 of 300 rows; --json prints them all.",
  );
});

test("a reader that leaves early, as head does, is no fault", async () => {
  const { stdout, stderr, exited } = built.start(folder(), ["toy", "list", "--rows", "100000", "--json"]);
  stdout.once("data", () => stdout.destroy());
  expect(await Promise.all([exited, text(stderr)])).toEqual([0, ""]);
});

test("on a terminal, the bare command prints help and long work draws a bar", async () => {
  expect(await inProcess.cli(folder(), [], { terminal: true })).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/^Usage: plumbline/),
  });
  const { stderr } = await inProcess.cli(folder(), ["toy", "steps", "--steps", "2"], { terminal: true });
  expect(stderr).toContain("[############------------] 1/2 stepping");
});
