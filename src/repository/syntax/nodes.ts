import type { SyntaxNode } from "./parse.ts";

/** Offsets that order and nest the parts of one file. */
export interface Span {
  start: number;
  end: number;
}

// Asking the parser for a range is the dearest thing that is done to a node, and tests are asked often.
const ranges = new WeakMap<SyntaxNode, ReturnType<SyntaxNode["range"]>>();

export function rangeOf(node: SyntaxNode): ReturnType<SyntaxNode["range"]> {
  const range = ranges.get(node) ?? node.range();
  ranges.set(node, range);
  return range;
}

export function spanOf(node: SyntaxNode): Span {
  const { start, end } = rangeOf(node);
  return { start: start.index, end: end.index };
}

export const contains = (outer: Span, inner: Span): boolean => outer.start <= inner.start && inner.end <= outer.end;

/** The items inside a span, from a list in source order. */
export function inside<T extends Span>(items: readonly T[], span: Span): T[] {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((items[middle] as T).start < span.start) low = middle + 1;
    else high = middle;
  }
  while (high < items.length && (items[high] as T).start < span.end) high++;
  return items.slice(low, high).filter(({ end }) => end <= span.end);
}

export const lineOf = (node: SyntaxNode): number => rangeOf(node).start.line + 1;
export const kindOf = (node: SyntaxNode | null | undefined): string => String(node?.kind() ?? "");
export const fieldText = (node: SyntaxNode | null | undefined, field: string): string =>
  node?.field(field)?.text() ?? "";

/** A node's named children, without comments. */
export const partsOf = (node: SyntaxNode | null | undefined): SyntaxNode[] =>
  node?.namedChildren().filter((child) => !kindOf(child).endsWith("comment")) ?? [];

export const partOfKind = (node: SyntaxNode | null | undefined, kind: string): SyntaxNode | undefined =>
  node?.namedChildren().find((child) => child.kind() === kind);

export const argumentsOf = (call: SyntaxNode): SyntaxNode[] => partsOf(call.field("arguments"));
export const operandsOf = (call: SyntaxNode): string[] => argumentsOf(call).map((node) => node.text());

/** The ancestors of these kinds, innermost first. */
export const enclosing = (node: SyntaxNode, ...kinds: string[]): SyntaxNode[] =>
  node.ancestors().filter((ancestor) => kinds.includes(kindOf(ancestor)));

export const unquote = (text: string): string => /^[a-z]{0,2}("""|'''|["'`])(.*)\1$/s.exec(text)?.[2] ?? text;
export const oneLine = (text: string): string => text.replace(/\s+/g, " ").trim();
export const wordsIn = (text: string): string[] => text.match(/[\p{L}_$][\p{L}\d_$]*/gu) ?? [];

/** A part of a string keeps the whole alive, and here the whole is a file's text. */
export const detached = (text: string): string => Buffer.from(text).toString();
