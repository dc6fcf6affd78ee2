import { applyEdits, type Edit, findNodeAtLocation, type Node, parseTree } from "jsonc-parser";
import type { Problem } from "../../base/errors/problem.ts";
import { positionAt } from "../../base/text/lines.ts";
import type { Anchor, TourFile } from "./tour.ts";

// JSON.parse takes the last of two equal keys, so that is the one to edit.
const memberOf = (object: Node | undefined, key: string): Node | undefined =>
  object?.children?.findLast((property) => property.children?.[0]?.value === key)?.children?.[1];

const replace = ({ offset, length }: Node, content: string): Edit => ({ offset, length, content });

function valueEdits(node: Node | undefined, value: unknown): Edit[] {
  if (!node || value === undefined || node.value === value) return [];
  if (typeof value !== "object" || value === null) return [replace(node, JSON.stringify(value))];
  return Object.entries(value).flatMap(([key, inner]) => valueEdits(memberOf(node, key), inner));
}

function anchorEdits(step: Node | undefined, anchor: Anchor): Edit[] {
  const pattern = memberOf(step, "pattern")?.parent;
  const becomesLine = pattern && anchor.line !== undefined && anchor.pattern === undefined;
  return [...valueEdits(step, anchor), ...(becomesLine ? [replace(pattern, `"line": ${anchor.line}`)] : [])];
}

/** Gives steps, by number, new anchors. Only values are replaced, so every other byte stays. */
export function withAnchors(text: string, anchors: ReadonlyMap<number, Anchor>): string {
  const steps = memberOf(parseTree(text), "steps")?.children ?? [];
  return applyEdits(
    text,
    [...anchors].flatMap(([step, anchor]) => anchorEdits(steps[step - 1], anchor)),
  );
}

/** Points problems at the tour file, and at the line on which their step starts. */
export function placeProblems({ path, text }: TourFile, problems: readonly Problem[]): Problem[] {
  const tree = problems.some(({ step }) => step) ? parseTree(text) : undefined;
  return problems.map((problem) => {
    const node = tree && problem.step ? findNodeAtLocation(tree, ["steps", problem.step - 1]) : undefined;
    return { ...problem, file: path, line: node ? positionAt(text, node.offset).line : problem.line };
  });
}
