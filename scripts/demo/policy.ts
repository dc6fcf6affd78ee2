import type { Demo } from "./context.ts";

const COMMANDS = [
  "npm install left-pad && rm -rf dist",
  'git commit -m "never git push --force"',
  "cd app && timeout 60 sh -c 'git push origin -f'",
  "cat ./app/../.env",
];

export const demo: Demo = async ({ call, say, show }) => {
  say("Rules see what a shell line runs, however it is spelled.");
  for (const command of COMMANDS) {
    const { decision, reasons } = await call("policy_check", { tool: "Bash", arguments: { command } });
    show(`${decision} (${reasons[0].rule}): ${reasons[0].message}`);
  }

  say("A draft is tested, and replayed against the log, before it is enforced.");
  const { cases, problems, changed } = await call("policy_test", { policies: ["draft.yaml"], replay: true });
  show(`${cases.filter(({ ok }: { ok: boolean }) => ok).length} of ${cases.length} tests pass`);
  for (const { file, line, message } of problems) show(`${file}:${line}: ${message}`);
  for (const { was, now, call } of changed) show(`${was} → ${now}: ${call}`);

  say("Every decision went into a hash-chained log.");
  const { total, intact } = await call("policy_audit");
  show(`${total} entries, ${intact ? "intact" : "broken"}`);
};
