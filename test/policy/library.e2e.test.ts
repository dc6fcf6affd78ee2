import { cpSync, mkdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { execa } from "execa";
import { expect, onTestFinished, test, vi } from "vitest";
import { govern, loadPolicy, PolicyError } from "../../bin/library/policy.ts";
import { packagePath } from "../../src/base/package/files.ts";
import { folder, query, write } from "../harness/files.ts";
import { approveAtTerminal, governed, logged } from "./judging.ts";

function policyIn(root, sources) {
  const policy = loadPolicy(sources, { root, env: { HOME: folder() } });
  onTestFinished(() => policy.close());
  return policy;
}

test("a governed function runs only when allowed, and its outcomes are recorded", async () => {
  const root = governed("name: a\nblocked_patterns: [password]");
  const fn = vi.fn(function (query) {
    if (query === "fail") throw new RangeError("no index");
    return `${this.prefix}${query}`;
  });
  const tools = { prefix: "found ", search: govern(policyIn(root), fn, { name: "search", agent: "bot" }) };
  const circular = { map: new Map([["a", new Set([Buffer.from("password")])]]) };
  circular.self = circular;
  expect(await tools.search("report")).toBe("found report");
  await expect(tools.search("fail")).rejects.toThrow(RangeError);
  for (const args of [["the password"], ["a", circular]])
    await expect(tools.search(...args)).rejects.toBeInstanceOf(PolicyError);
  write(root, { "governance-policy.yaml": "nam: a" });
  await expect(tools.search("report")).rejects.toMatchObject({ decision: "deny", reasons: [{ rule: "fail_closed" }] });
  expect(fn).toHaveBeenCalledTimes(2);
  expect(logged(root)).toEqual(["allowed", "allowed", "error", "denied", "denied", "denied"]);
  expect(query(root, "policy", "SELECT agent, successes, failures FROM trust")).toEqual([
    { agent: "bot", successes: 1, failures: 1 },
  ]);
});

test("a review goes to the callback, or waits for the terminal", async () => {
  const root = folder();
  const policy = policyIn(root, { require_human_approval: ["mail"] });
  const mail = ({ to }) => to;
  const asking = govern(policy, mail, { approve: async (question) => question.includes("ada") });
  expect(await asking({ to: "ada" })).toBe("ada");
  await expect(asking({ to: "bo" })).rejects.toMatchObject({ decision: "deny" });
  const waiting = govern(policy, mail);
  const { approval } = await waiting({ to: "bo" }).catch((error) => error);
  await approveAtTerminal(root, approval);
  expect(await waiting({ to: "bo" })).toBe("bo");
  await expect(waiting({ to: "bo" })).rejects.toMatchObject({ decision: "review" });
});

test("calls are counted by the request that the options name", async () => {
  const options = { name: "a", request: (_, { run }) => run, arguments: (input) => input };
  const tool = govern(
    policyIn(folder(), { max_calls_per_request: 1, blocked_patterns: ["two"] }),
    () => "done",
    options,
  );
  const results = await Promise.allSettled(["one", "one", "two"].map((run) => tool({}, { run })));
  expect(results.map(({ status }) => status)).toEqual(["fulfilled", "rejected", "fulfilled"]);
});

test("govern also takes a policy's keys", async () => {
  vi.stubEnv("PLUMBLINE_ROOT", folder()).stubEnv("XDG_CONFIG_HOME", folder());
  onTestFinished(() => vi.unstubAllEnvs());
  await expect(govern({ blocked_tools: ["drop"] }, function drop() {})()).rejects.toBeInstanceOf(PolicyError);
});

test("no policy, or no name, is an error at once", () => {
  expect(() => policyIn(folder())).toThrow(/no governance-policy.yaml/);
  expect(() => govern(policyIn(folder(), { name: "a" }), () => 1)).toThrow(/no name/);
});

test("the example runs on the built package", async () => {
  const root = folder();
  cpSync(packagePath("examples", "policy"), root, { recursive: true });
  mkdirSync(join(root, "node_modules"));
  symlinkSync(packagePath(), join(root, "node_modules", "plumbline-mcp"));
  const { stdout } = await execa(process.execPath, ["agent.mjs"], {
    cwd: root,
    env: { HOME: folder() },
    extendEnv: false,
  });
  expect(stdout).toMatch(/^Refunded 40 on order A-17.\n.*review.*"big-refund".*policy approve/s);
});

test("the published types compile with no other package installed", async () => {
  const compilerOptions = { strict: true, module: "nodenext", types: [], lib: ["es2022"], noEmit: true };
  const root = folder({
    "tsconfig.json": { compilerOptions, files: ["use.mts"] },
    "use.mts": `import { govern, loadPolicy } from "plumbline-mcp/policy";
const twice = govern(loadPolicy(), (n: number) => n * 2, { name: "twice" });
export const result: Promise<number> = twice(1);
// @ts-expect-error
twice("1");`,
  });
  for (const part of ["package.json", "dist/types"])
    cpSync(packagePath(part), join(root, "node_modules", "plumbline-mcp", part), { recursive: true });
  expect((await execa("tsc", ["--project", root], { preferLocal: true, reject: false })).stdout).toBe("");
});
