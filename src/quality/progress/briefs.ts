import { readFileSync } from "node:fs";
import { packagePath } from "../../base/package/files.ts";
import { clip } from "../../base/text/wording.ts";
import type { Phase } from "../gate/gates.ts";
import { type Iteration, STRATEGIES, type Strategy } from "../run/iterations.ts";
import type { Settings } from "./progress-file.ts";

function template(name: string, values: Record<string, string | number> = {}): string {
  const text = readFileSync(packagePath("references", "quality", "briefs", `${name}.md`), "utf8").trim();
  return text.replace(/\{\{(\w+)\}\}/g, (_, key: string) => String(values[key]));
}

const rules = ({ scope }: Settings): string =>
  template("rules", { scope: scope && scope.join() !== "." ? clip(scope.join(", "), 400) : "the whole project" });

export function phaseBrief(phase: Phase, iteration: Iteration, settings: Settings): string {
  const isRepeat = iteration.number > 1 && phase > 1;
  const repeat = isRepeat ? [template("repeat", { tag: iteration.tag })] : [];
  return [template(`phase-${phase}`), ...repeat, rules(settings)].join("\n\n");
}

export function iterationBrief({ number, strategy = "gap", document }: Iteration, settings: Settings): string {
  const values = { number, file: document.path };
  return [template(strategy, values), template("iteration", values), rules(settings)].join("\n\n");
}

/** Undefined once the cycle is complete. */
export const strategyAfter = ({ strategy }: Iteration): Strategy | undefined =>
  STRATEGIES[strategy ? STRATEGIES.indexOf(strategy) + 1 : 0];

/** A sentence for the person to paste. */
export function suggestionAfter(iteration: Iteration): string {
  const strategy = iteration.start?.queue[0] ?? strategyAfter(iteration);
  return strategy
    ? `Run the next iteration of the quality playbook using the ${strategy} strategy.`
    : "Run the quality playbook from scratch.";
}
