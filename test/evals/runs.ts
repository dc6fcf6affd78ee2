import { folder } from "../harness/files.ts";
import { inProcess } from "../harness/scenario.ts";

export const JUDGE = {
  type: "judge",
  name: "good",
  model: "openai:test",
  prompt: "Is this good? {{output}}",
  choices: { yes: 1, no: 0 },
};

export const rowsOf = (count) => Array.from({ length: count }, (_, id) => ({ id, output: `row-${id}-end` }));

/** Rows that pass `exact_match` where the pattern has a 1. */
export const rowsLike = (pattern) => [...pattern].map((output, id) => ({ id, output, expected: "1" }));

export const EXACT = [{ type: "exact_match" }];

export const codesOf = ({ problems }) => problems.map(({ code }) => code);

/** Runs in process to the end, and gives the summary with every row. */
export async function evaluate(args, { root = folder(), env } = {}) {
  const { run } = await inProcess.whole(root, "eval_run", { exit_on_error: false, ...args }, { env });
  return inProcess.whole(root, "eval_results", { run });
}

/** The error that a call ends in. */
export async function refusalOf(root, tool, args, env) {
  const { code, stdout } = await inProcess.cli(root, ["call", tool], { input: JSON.stringify(args), env });
  if (code !== 2) throw new Error(`Expected a refusal, got ${stdout}`);
  return JSON.parse(stdout).error;
}
