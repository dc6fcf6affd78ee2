import type { Span } from "./span.ts";

export interface TreeNode<T> {
  span: T;
  depth: number;
  parent?: TreeNode<T>;
}

type Linked = Pick<Span, "spanId" | "parentId" | "startNs">;

export const byStart = (a: Linked, b: Linked): number => (a.startNs < b.startNs ? -1 : a.startNs > b.startNs ? 1 : 0);

/** Depth first, siblings by start. A span whose parent is missing is a root, and so is the first of a cycle. */
export function inTreeOrder<T extends Linked>(spans: readonly T[]): TreeNode<T>[] {
  const sorted = spans.toSorted(byStart);
  const children = new Map<string | null, T[]>(sorted.map(({ spanId }) => [spanId, []]));
  const roots: T[] = [];
  for (const span of sorted) (children.get(span.parentId) ?? roots).push(span);

  const nodes: TreeNode<T>[] = [];
  function walk(root: T): void {
    const stack: TreeNode<T>[] = [{ span: root, depth: 0 }];
    for (let node = stack.pop(); node; node = stack.pop()) {
      const below = children.get(node.span.spanId);
      if (!below) continue;
      children.delete(node.span.spanId);
      nodes.push(node);
      for (let at = below.length; at--; ) stack.push({ span: below[at] as T, depth: node.depth + 1, parent: node });
    }
  }
  roots.forEach(walk);
  if (children.size > 0) sorted.forEach(walk);
  return nodes;
}

/** The nodes that pass the test and have no descendant that does. */
export function deepest<T>(nodes: readonly TreeNode<T>[], test: (span: T) => boolean): TreeNode<T>[] {
  const passing = nodes.filter(({ span }) => test(span));
  if (passing.length < 2) return passing;
  const above = new Set<TreeNode<T>>();
  for (const node of passing) for (let up = node.parent; up && !above.has(up); up = up.parent) above.add(up);
  return passing.filter((node) => !above.has(node));
}
