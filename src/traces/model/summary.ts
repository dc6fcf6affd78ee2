import { kindOf, sessionOf, tokensOf } from "./conventions.ts";
import type { Span } from "./span.ts";
import { byStart, deepest, inTreeOrder, type TreeNode } from "./tree.ts";

const START_STATE = "(start)";
const MOST_SHAPE_NAMES = 12;

/** As much of a span as the figures of its trace depend on. */
export function toStep(span: Span) {
  const { spanId, parentId, name, status, startNs, endNs } = span;
  const { input: inputTokens, output: outputTokens } = tokensOf(span);
  const [kind, sessionId] = [kindOf(span), sessionOf(span)];
  return { spanId, parentId, name, kind, status, startNs, endNs, inputTokens, outputTokens, sessionId };
}

export type Step = ReturnType<typeof toStep>;

/** An error climbs to the root, so the failure is the earliest error with none below it. */
function findTransition(nodes: readonly TreeNode<Step>[]): { from?: Step; to: Step } | undefined {
  const [failure] = deepest(nodes, ({ status }) => status === "ERROR").sort((a, b) => byStart(a.span, b.span));
  if (!failure) return undefined;
  const ancestors = new Set<Step>();
  for (let up = failure.parent; up; up = up.parent) ancestors.add(up.span);
  let from: Step | undefined;
  for (const { span } of nodes) {
    const preceded = span.status !== "ERROR" && span.startNs < failure.span.startNs && !ancestors.has(span);
    if (preceded && (!from || span.startNs >= from.startNs)) from = span;
  }
  return { from, to: failure.span };
}

/** Lines that traces of one kind share: the root's name, a size class and the names of the other steps. */
function shapeOf(root: Step, steps: readonly Step[]): string {
  const acting = steps.filter(({ kind }) => kind === "TOOL" || kind === "RETRIEVER" || kind === "AGENT");
  const names = new Set((acting.some((step) => step !== root) ? acting : steps).map(({ name }) => name));
  names.delete(root.name);
  const size = `size ${"+".repeat(Math.floor(Math.log2(steps.length) / 1.5))}`;
  // Numbers in names are mostly ids, which would make each trace a kind of its own.
  return [root.name, size, ...[...names].sort().slice(0, MOST_SHAPE_NAMES)].join("\n").replace(/\d+/g, "#");
}

/** The span that stands for a trace: its true root, else the earliest one that lacks its parent. */
export const rootOf = <T extends Pick<Step, "parentId">>(nodes: readonly TreeNode<T>[]): T =>
  (nodes.find(({ span }) => span.parentId === null) ?? (nodes[0] as TreeNode<T>)).span;

/** The figures of one trace, which are stored so that a sample or a report need not read spans. */
export function summarise(steps: readonly Step[]) {
  const nodes = inTreeOrder(steps);
  const root = rootOf(nodes);
  let { startNs, endNs, sessionId } = root;
  let errorSpans = 0;
  for (const step of steps) {
    if (step.startNs < startNs) startNs = step.startNs;
    if (step.endNs > endNs) endNs = step.endNs;
    if (step.status === "ERROR") errorSpans++;
    sessionId ??= step.sessionId;
  }
  // Parents often repeat the usage of their children.
  const counted = deepest(nodes, (step) => step.inputTokens + step.outputTokens > 0);
  const transition = errorSpans ? findTransition(nodes) : undefined;
  return {
    name: root.name,
    sessionId,
    startNs,
    durationMs: Math.max(Number(endNs - startNs) / 1e6, 0),
    spans: steps.length,
    errorSpans,
    inputTokens: counted.reduce((sum, { span }) => sum + span.inputTokens, 0),
    outputTokens: counted.reduce((sum, { span }) => sum + span.outputTokens, 0),
    shape: shapeOf(root, steps),
    failedFrom: transition ? (transition.from?.name ?? START_STATE) : null,
    failedAt: transition?.to.name ?? null,
  };
}
