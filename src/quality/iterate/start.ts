import { warning } from "../../base/errors/problem.ts";
import { escapeMarkdown } from "../../base/text/markdown.ts";
import { stateComment } from "../documents/state-comments.ts";
import { Gates, gateName } from "../gate/gates.ts";
import { adversarialLeads } from "../leads/adversarial.ts";
import { gapLeads } from "../leads/gap.ts";
import type { Lead, StrategyLeads } from "../leads/lead.ts";
import { parityLeads } from "../leads/parity.ts";
import { unfilteredLeads } from "../leads/unfiltered.ts";
import { iterationBrief, strategyAfter } from "../progress/briefs.ts";
import { settingsOf } from "../progress/progress-file.ts";
import { inScope } from "../progress/scope.ts";
import { type Iteration, type IterationStart, latestIteration, PLAN, type Strategy } from "../run/iterations.ts";
import { confirmedBugs } from "../run/records.ts";
import type { Run } from "../run/run.ts";
import { isExhausted, parseStrategies } from "../run/strategy-sequence.ts";

const SURVEYS: Record<Strategy, (run: Run, sources: readonly string[]) => StrategyLeads | Promise<StrategyLeads>> = {
  gap: gapLeads,
  unfiltered: unfilteredLeads,
  parity: parityLeads,
  adversarial: adversarialLeads,
};
const RETURNED_LEAD_BYTES = 8000;

function leadLines({ title, file, line, why, members = [] }: Lead, at: number): string[] {
  const place = file && file !== title ? ` (\`${file}${line ? `:${line}` : ""}\`)` : "";
  return [
    `${at + 1}. **${escapeMarkdown(title)}**${place}: ${escapeMarkdown(why)}`,
    ...members.map(({ name, cite, lacks }) => {
      const lacking = lacks?.length ? ` does not call ${escapeMarkdown(lacks.join(", "))}` : "";
      return `    - ${escapeMarkdown(name)} (\`${cite}\`)${lacking}`;
    }),
  ];
}

function planSection(start: IterationStart, { leads, notes = [] }: StrategyLeads): string {
  const listed = leads.length > 0 ? leads.flatMap(leadLines).join("\n") : "None were found.";
  const queued = start.queue.length > 0 ? ` Still to come: ${start.queue.join(", ")}.` : "";
  const heading = `## Iteration ${start.iteration}: ${start.strategy}`;
  return [
    heading,
    stateComment("iteration", start),
    `Strategy: ${start.strategy}.${queued}`,
    ...notes,
    "### Leads",
    listed,
  ].join("\n\n");
}

function leadsThatFit(leads: readonly Lead[]): Lead[] {
  let room = RETURNED_LEAD_BYTES;
  return leads.filter((lead) => {
    room -= Buffer.byteLength(JSON.stringify(lead));
    return room >= 0;
  });
}

/** The strategies to run from now on. Asking again for a sequence that is under way carries it on. */
function remaining(latest: Iteration, isWritten: boolean, asked: Strategy[] | undefined) {
  const { start } = latest;
  const isSame = start && (!asked || asked.join() === start.sequence.join());
  if (isSame && !isWritten) return { strategies: [start.strategy, ...start.queue], sequence: start.sequence };
  if (isSame && start.queue.length > 0) return { strategies: start.queue, sequence: start.sequence, carriesOn: true };
  const strategies = asked ?? [strategyAfter(latest) ?? "gap"];
  return { strategies, sequence: strategies };
}

/** Opens the next iteration, or repeats the opening of one that has no findings yet. */
export async function startIteration(run: Run, asked: string | undefined) {
  const { folder, tree } = run;
  const latest = latestIteration(folder);
  const isWritten = folder.has(latest.name);
  const { strategies, sequence, carriesOn } = remaining(latest, isWritten, asked ? parseStrategies(asked) : undefined);
  const [strategy = "gap", ...queue] = strategies;
  const due = isWritten ? await new Gates(run).firstFailing() : undefined;
  if (carriesOn && !due && isExhausted(folder, latest))
    return {
      ok: true,
      iteration: latest.number,
      strategy: latest.strategy,
      file: latest.document.path,
      stopped: true,
      leads: [],
      next: `Iteration ${latest.number} confirmed no new bug, so the sequence stops; name a strategy to go on anyway.`,
    };

  const settings = settingsOf(folder);
  const scoped = inScope(tree.sources, settings.scope);
  const survey = await SURVEYS[strategy](run, scoped.length > 0 ? scoped : tree.sources);
  const bugs_before = confirmedBugs(folder).map(({ key }) => key);
  const start = { iteration: latest.number + Number(isWritten), strategy, sequence, queue, bugs_before };
  const plan = folder.text(PLAN) ?? "# Iteration Plan";
  if (JSON.stringify(start) !== JSON.stringify(latest.start))
    await folder.write(PLAN, `${plan.trimEnd()}\n\n${planSection(start, survey)}\n`);

  const iteration = latestIteration(folder);
  const unfinished = `The run so far is unfinished: the ${gateName(due ?? 1)} fails. The leads rest on what there is.`;
  const problems = due ? [warning("unfinished_run", unfinished)] : [];
  return {
    ok: true,
    iteration: iteration.number,
    strategy,
    queue,
    file: iteration.document.path,
    leads: leadsThatFit(survey.leads),
    brief: iterationBrief(iteration, settings),
    problems: [...problems, ...(survey.problems ?? [])],
    next: `Write ${iteration.document.path}, then call quality_iterate with action "merge"; all ${survey.leads.length} leads are in ${folder.path(PLAN)}.`,
  };
}
