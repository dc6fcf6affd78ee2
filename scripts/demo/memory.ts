import type { Demo } from "./context.ts";

export const demo: Demo = async ({ call, say, show }) => {
  say("A lesson goes into a file that the agent loads by itself.");
  const saved = await call("memory_save", { lesson: ">testing ws Seed every random generator" });
  show(`${saved.action}: ${saved.path}`);

  say("The same lesson in other words is not saved twice, and a mistyped domain is questioned.");
  const again = await call("memory_save", { lesson: ">testing ws Use a separate temp directory for every test" });
  show(`${again.action}: "${again.existing.text}"`);
  const slip = await call("memory_save", { lesson: ">tesitng ws Close every socket" });
  show(`${slip.action}: did you mean ${slip.suggested_domains[0]}?`);

  say("Before an edit, the agent asks what applies to the file.");
  const { lessons } = await call("memory_find", { file: "test/cart.test.js" });
  for (const { title } of lessons) show(title);
};
