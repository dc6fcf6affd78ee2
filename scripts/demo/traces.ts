import { join } from "node:path";
import type { JsonObject } from "../../src/base/data/json.ts";
import { parseYaml } from "../../src/base/data/yaml.ts";
import { percent } from "../../src/base/html/components.ts";
import { readText } from "../../src/base/text/read.ts";
import type { Demo } from "./context.ts";

export const demo: Demo = async ({ root, call, say, show }) => {
  const argumentsIn = (name: string) => parseYaml(readText(join(root, name), name), name).value as JsonObject;

  say("Import a support agent's chat log. The format is detected.");
  const imported = await call("trace_import", { path: "support.jsonl" });
  show(`${imported.traces} traces with ${imported.spans} spans, read as ${imported.format}`);

  say("Read one. Its status is OK, and its answer is wrong.");
  const { traces } = await call("trace_sample", { search: "Alder lamp" });
  const { spans } = await call("trace_read", { trace_id: traces[0].trace_id });
  for (const { name, output } of spans.slice(2)) show(`${name}: ${output}`);

  say("Note what went wrong in each trace. A note that is only a label is questioned.");
  const noted = await call("trace_note", argumentsIn("notes.yaml"));
  show(noted.problems[0].message);
  show(noted.saturation.reasons[0]);

  say("Group the notes, name the categories, and count.");
  const { uncoded } = await call("trace_code");
  show(`The largest group has ${uncoded[0].count} notes that share: ${uncoded[0].words.join(", ")}`);
  await call("trace_code", argumentsIn("labels.yaml"));
  const { categories, reviewed } = await call("trace_report");
  for (const { label, count, interval } of categories)
    show(`${label}: ${count} of ${reviewed} (${interval.map(percent).join(" to ")})`);
};
