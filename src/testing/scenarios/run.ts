import type { Context } from "../../base/call/context.ts";
import { redactKeys } from "../../base/call/keys.ts";
import { Failure } from "../../base/errors/failure.ts";
import { html } from "../../base/html/markup.ts";
import { Counts, XML_DECLARATION, xml } from "../../base/junit/xml.ts";
import { didYouMean } from "../../base/text/nearest.ts";
import { claimOutput } from "../../base/workspace/output.ts";
import { type Fault, type Observation, observe } from "./execute.ts";
import { loadScenarios, type Scenario } from "./load.ts";
import { disagreements, unmet } from "./verdict.ts";

const MAX_PROBLEMS = 10;
// A result is cut short at its end, so in a long list the failures move to the front.
const LISTED_IN_ORDER = 50;

interface Outcome {
  name: string;
  line: number;
  ok: boolean;
  agree: boolean;
  seconds: number;
  problems: (Fault & { severity: "error" })[];
}

async function play(scenario: Scenario, context: Context): Promise<Outcome> {
  const started = performance.now();
  const [command, entry] = [await observe(scenario, "command", context), await observe(scenario, "entry", context)];
  const faultsOf = (seen: Observation): Fault[] => [...seen.faults, ...(seen.finished ? unmet(scenario, seen) : [])];
  const [ofCommand, ofEntry] = [faultsOf(command), faultsOf(entry)];
  const isAmong = (others: Fault[], { message }: Fault): boolean => others.some((other) => other.message === message);
  const bothFinished = command.finished && entry.finished;
  const differences = bothFinished ? disagreements(scenario, command, entry) : [];
  const faults: Fault[] = [
    ...ofCommand.map((fault): Fault => ({ ...fault, run: isAmong(ofEntry, fault) ? undefined : "command" })),
    ...ofEntry.filter((fault) => !isAmong(ofCommand, fault)).map((fault): Fault => ({ ...fault, run: "entry" })),
    ...differences,
  ];
  return {
    name: scenario.name,
    line: scenario.line,
    ok: faults.length === 0,
    agree: bothFinished && differences.length === 0,
    seconds: Math.round(performance.now() - started) / 1000,
    problems: faults.slice(0, MAX_PROBLEMS).map((fault) => ({ severity: "error", ...fault })),
  };
}

function junitOf(file: string, outcomes: readonly Outcome[]): string {
  const counts = new Counts();
  const cases = outcomes.map(({ name, line, ok, seconds, problems }) => {
    counts.add(ok ? undefined : "failures");
    const details = problems.map(
      ({ run, message, diff }) => `${run ? `${run}: ` : ""}${message}\n${diff ? `${diff}\n` : ""}`,
    );
    const failure =
      !ok && html`<failure message="${problems[0]?.message}" type="${problems[0]?.code}">${details}</failure>`;
    return html`    <testcase classname="${file}" name="${name}" file="${file}" line="${line}" time="${seconds}">${failure}</testcase>\n`;
  });
  const suite = html`  <testsuite name="${file}" ${counts.attributes}>\n${cases}  </testsuite>\n`;
  return XML_DECLARATION + xml(html`<testsuites ${counts.attributes}>\n${suite}</testsuites>\n`);
}

/** Variables such as NODE_OPTIONS change what a command does, so the person and the policy see them too. */
function asAuthorized({ commands, env }: Scenario): string[][] {
  const settings = Object.entries(env).map(([name, value]) => `${name}=${value}`);
  return Object.values(commands).map((command) => (settings.length > 0 ? ["env", ...settings, ...command] : command));
}

export async function runScenarios(
  { file, only, output, overwrite }: { file: string; only?: string; output?: string; overwrite?: boolean },
  context: Context,
) {
  const { workspace } = context;
  const all = loadScenarios(file, workspace);
  const chosen = all.filter(({ name }) => name.includes(only ?? ""));
  if (chosen.length === 0)
    throw new Failure(
      "not_found",
      `No scenario of ${file} has "${only}" in its name.`,
      didYouMean(
        only ?? "",
        all.map(({ name }) => name),
      ),
    );
  const junit = output ? await claimOutput(workspace, { output, overwrite }, [".xml"]) : undefined;
  await context.authorizeCommands(chosen.flatMap(asAuthorized));

  const outcomes: Outcome[] = [];
  for (const scenario of chosen) {
    context.progress(outcomes.length, chosen.length, scenario.name);
    outcomes.push(await play(scenario, context));
  }
  await junit?.write(redactKeys(junitOf(workspace.relative(workspace.readPath(file)), outcomes), context.env));
  const failed = outcomes.filter(({ ok }) => !ok);
  return {
    ok: failed.length === 0,
    passed: outcomes.length - failed.length,
    failed: failed.length,
    scenarios: outcomes.length > LISTED_IN_ORDER ? [...failed, ...outcomes.filter(({ ok }) => ok)] : outcomes,
    output: junit?.path,
    next: failed.some(({ problems }) => problems.some(({ diff }) => diff))
      ? "Where the runs differ only in a time or an id, add a pattern for it to mask."
      : undefined,
  };
}
