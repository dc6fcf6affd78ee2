import { percent } from "../../src/base/html/components.ts";
import type { Demo } from "./context.ts";

export const demo: Demo = async ({ call, say, show }) => {
  say("Score a bike shop's bot before and after a change of prompt.");
  for (const name of ["old", "new"]) {
    const evaluators = [{ type: "contains", name: "has_fact", input_mapping: { output: name } }];
    const [{ passed, scored, interval }] = (await call("eval_run", { name, dataset: "answers.csv", evaluators }))
      .evaluators;
    show(`${name}: ${passed} of ${scored} pass; the true rate is likely ${interval.map(percent).join(" to ")}`);
  }

  say("Is the gain real, and did anything break?");
  const { evaluators, broken_rows } = await call("eval_compare", { baseline: "old", candidate: "new" });
  const [{ verdict, fixed, broken, p_value }] = evaluators;
  show(`${verdict}: ${fixed} fixed, ${broken} broken, p = ${p_value.toFixed(3)}`);
  const [row] = (await call("eval_results", { run: "new", id: String(broken_rows[0].id) })).results;
  show(`"${row.input}" should say ${row.expected}, and now gets "${row.new}"`);

  say("A judge needs no key: its rows wait for the calling agent, and never pass ungraded.");
  const judge = { type: "correctness", input_mapping: { output: "new" } };
  const { run, status, ok } = await call("eval_run", { dataset: "answers.csv", evaluators: [judge] });
  const { pending, items } = await call("eval_grade", { run });
  show(`${status}, ok: ${ok}; ${pending} items, each ${items[0].choices.join(" or ")}`);
};
