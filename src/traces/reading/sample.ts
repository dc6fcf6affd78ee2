import type { Context } from "../../base/call/context.ts";
import { seededRandom } from "../../base/statistics/random.ts";
import { jaccard } from "../../base/statistics/set-similarity.ts";
import { clip, oneLine } from "../../base/text/wording.ts";
import { contentWords } from "../../base/text/words.ts";
import type { Project } from "../store/project.ts";
import { readSpans, traceAt } from "../store/read-traces.ts";
import { SpanWriter } from "../store/write-spans.ts";
import { type Filter, type FilterArguments, toFilter } from "./filter.ts";
import { overviewOf } from "./overview.ts";

export const STRATEGIES = ["diverse", "random", "recent", "outliers"] as const;
type Strategy = (typeof STRATEGIES)[number];

export interface SampleRequest extends FilterArguments {
  size: number;
  strategy: Strategy;
  seed: number;
}

interface PickedTrace {
  id: number;
  why?: string;
}

const MOST_KINDS_COMPARED = 300;
const MOST_INPUTS_COMPARED = 60;
const PREVIEW_LENGTH = 160;
const PRIME = 2_147_483_647;
const MEASURES = { slowest: "duration_ms", "most spans": "spans", "most tokens": "input_tokens + output_tokens" };

/** A seeded order in SQL. It rests on a hash of the trace's id, so it does not depend on the order of import. */
function shuffled(seed: number): string {
  const random = seededRandom(seed);
  const [factor, offset, mask] = [0, 1, 2].map(() => 1 + Math.floor(random() * (PRIME - 1)));
  return `(((draw * ${factor} + ${offset}) % ${PRIME} | 1) * ((draw + ${mask}) % ${PRIME}) % ${PRIME})`;
}

const firstBy = (project: Project, { where, parameters }: Filter, order: string, count: number): number[] =>
  project.column(`SELECT id FROM traces WHERE ${where} ORDER BY ${order} LIMIT ${count}`, parameters);

/** Adds, one at a time, the candidate that is least like all that were taken. */
function spreadOver(candidates: Map<number, ReadonlySet<string>>, taken: readonly number[], size: number): number[] {
  const distances = new Map([...candidates.keys()].map((id) => [id, 1]));
  const picks: number[] = [];
  while (picks.length < size && distances.size > 0) {
    const id = taken[picks.length] ?? [...distances].reduce((best, next) => (next[1] > best[1] ? next : best))[0];
    picks.push(id);
    distances.delete(id);
    const features = candidates.get(id) as ReadonlySet<string>;
    for (const [other, distance] of distances)
      distances.set(other, Math.min(distance, 1 - jaccard(features, candidates.get(other) as ReadonlySet<string>)));
  }
  return picks;
}

/** A third is drawn at random, so that the usual trace is seen too. The rest differ in their steps, else in their input. */
function diverse(project: Project, filter: Filter, { size, seed }: SampleRequest): PickedTrace[] {
  const order = shuffled(seed);
  const drawn = firstBy(project, filter, order, Math.max(size, MOST_INPUTS_COMPARED));
  const onePerKind = project.column<number>(
    `SELECT id, min(${order}) AS place FROM traces WHERE ${filter.where} GROUP BY shape ORDER BY place LIMIT ${MOST_KINDS_COMPARED}`,
    filter.parameters,
  );
  const featuresOf = (id: number): Set<string> => {
    const [shape = ""] = project.column<string>(
      "SELECT body FROM shapes JOIN traces ON shape = shapes.id WHERE traces.id = ?",
      id,
    );
    const input = onePerKind.length < size ? overviewOf(readSpans(project, traceAt(project, id))).input : "";
    return new Set([...shape.split("\n"), ...contentWords(input.slice(0, PREVIEW_LENGTH))]);
  };
  const candidates = new Map([...new Set([...onePerKind, ...drawn])].map((id) => [id, featuresOf(id)]));
  const random = drawn.slice(0, Math.floor(size / 3));
  // Where there is room for every kind, each gets a place.
  const taken = onePerKind.length <= size ? [...new Set([...onePerKind, ...random])] : random;
  return spreadOver(candidates, taken, size).map((id) => ({ id }));
}

function outliers(project: Project, filter: Filter, { size }: SampleRequest): PickedTrace[] {
  const rankings = Object.entries(MEASURES).map(([why, measure]) => {
    // No index holds the measures, and walking one would read the rows out of order. Made-up times are under 1 ms.
    const query = `SELECT id FROM traces NOT INDEXED WHERE ${filter.where} AND ${measure} >= 1
      ORDER BY ${measure} DESC LIMIT ${size}`;
    return project.column<number>(query, filter.parameters).map((id) => ({ id, why }));
  });
  const picks = new Map<number, PickedTrace>();
  for (let rank = 0; rank < size; rank++)
    for (const pick of rankings.flatMap((ranking) => ranking[rank] ?? []))
      if (!picks.has(pick.id)) picks.set(pick.id, pick);
  return [...picks.values()].slice(0, size);
}

const PICKERS: Record<Strategy, (project: Project, filter: Filter, request: SampleRequest) => PickedTrace[]> = {
  diverse,
  outliers,
  random: (project, filter, { size, seed }) => firstBy(project, filter, shuffled(seed), size).map((id) => ({ id })),
  recent: (project, filter, { size }) => firstBy(project, filter, "start_ns DESC, id DESC", size).map((id) => ({ id })),
};

const preview = (text: string): string => clip(oneLine(text), PREVIEW_LENGTH);

/** No strategy looks at status: most failures of a model raise no error. */
export async function sampleTraces(context: Context, project: Project, request: SampleRequest) {
  await new SpanWriter(context, project).refresh();
  const filter = await toFilter(context, project, request);
  const [matching = 0] = project.column<number>(`SELECT count(*) FROM traces WHERE ${filter.where}`, filter.parameters);
  const traces = PICKERS[request.strategy](project, filter, request).map(({ id, why }) => {
    const trace = traceAt(project, id);
    const spans = readSpans(project, trace);
    const { input, output } = overviewOf(spans);
    const status = trace.error_spans ? "ERROR" : "OK";
    return {
      trace_id: trace.trace_id,
      name: trace.name,
      input: preview(input),
      output: preview(output),
      status,
      spans: trace.spans,
      why,
    };
  });
  return { matching, traces };
}
