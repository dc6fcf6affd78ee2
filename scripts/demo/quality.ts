import type { Demo } from "./context.ts";

export const demo: Demo = async ({ call, say, show }) => {
  say("An agent has ticked phase 1 of an audit. The gate holds its citations against the source.");
  const { citations } = await call("quality_gate", { phase: 1 });
  for (const { cite, reason } of citations.broken) show(`${cite}: ${reason}`);

  say("A tick finishes nothing, so phase 1 is still due.");
  const { phase, brief } = await call("quality_next");
  show(`Phase ${phase}, with a brief of ${brief.split(/\s+/).length} words.`);

  say("One of its bugs is real. Plumbline runs the test without and with the fix, in a copy.");
  const proof = await call("quality_prove", { bug: "BUG-001", command: ["node", "--test", "test/bulk.test.js"] });
  show(`${proof.verdict}: red exited with ${proof.red.exit_code}, green with ${proof.green.exit_code}.`);

  say("The parity strategy compares functions that should agree, and points at a second bug.");
  const { leads } = await call("quality_iterate", { action: "start", strategy: "parity" });
  for (const { name, cite, lacks } of leads[0].members)
    if (lacks.length > 0) show(`${name} (${cite}) does not call ${lacks.join(", ")}, and its twin does.`);
};
