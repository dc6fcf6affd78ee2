import type { Demo } from "./context.ts";

export const demo: Demo = async ({ call, say, show }) => {
  say("This repository has a build script, a contributing guide and an AGENTS.md. Plumbline reads them.");
  const { level, grade, criteria } = await call("readiness_assess", { output: "reports/index.html" });
  show(`Level ${level}, grade ${grade}.`);
  for (const { id, status, reason, evidence } of criteria)
    if (status === "fail" && evidence.length > 0) show(`${id}: ${reason}`);

  say("A new policy says what it would hide.");
  const { hides } = await call("readiness_policy", { action: "new", name: "shop", disable: ["observability"] });
  show(`It hides ${hides.join(", ")}.`);

  say("An agent adds a command of its own invention to the drafted instructions, so nothing is written.");
  const [draft] = (await call("readiness_instructions")).files;
  const files = [{ path: draft.path, content: `${draft.content}\nRun \`npm run lint\` too.\n` }];
  const { problems } = await call("readiness_instructions", { files, dry_run: false });
  for (const { message } of problems) show(message);
};
