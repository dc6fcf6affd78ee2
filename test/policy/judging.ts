import { loadPolicy } from "../../bin/library/policy.ts";
import { folder, query } from "../harness/files.ts";
import { inProcess } from "../harness/scenario.ts";

export const governed = (policy, files = {}) => folder({ "governance-policy.yaml": policy, ...files });

/** A policy in a workspace of its own. Commands and addresses given to it are only ever judged as text. */
export function judging(policy, files) {
  const root = governed(policy, files);
  const loaded = loadPolicy([], { root, env: { HOME: "/home/person" } });
  return {
    root,
    check: (tool, args) => loaded.check(tool, args),
    text: (text) => loaded.checkText(text),
    decide: (tool, args) => loaded.check(tool, args).decision,
    shell: (command) => loaded.check("Bash", { command }).decision,
  };
}

/** The lines that do not get this decision, so that a failure shows them all. */
export const linesNot = (wanted, decide, lines) =>
  lines.map((line) => [line, decide(line)]).filter(([, decision]) => decision !== wanted);

export const linesOf = (parts) =>
  parts.raw[0]
    .trim()
    .split("\n")
    .map((line) => line.trim().replaceAll("⏎", "\n").replaceAll("´", "`").replaceAll("§", "$"));

export const TEAM = `name: team
rules:
  - {name: push, effect: review, command: git push}
  - {name: force, effect: deny, command: git push --force}
  - {name: secrets, effect: deny, path: "**/.env"}`;

export const logged = (root) => query(root, "policy", "SELECT action FROM audit").map(({ action }) => action);

export const approvalIn = (text) => /policy approve (\w+)/.exec(text)[1];

export const approveAtTerminal = (root, id, answer = "y") =>
  inProcess.cli(root, ["policy", "approve", id], { terminal: true, input: `${answer}\n` });
