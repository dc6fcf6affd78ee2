import type { Call, SourceFile } from "../../repository/languages/common/source-file.ts";
import { fieldText, kindOf, oneLine, operandsOf, partsOf } from "../../repository/syntax/node-parts.ts";
import type { SyntaxNode } from "../../repository/syntax/syntax-node.ts";

export type DefenceKind = "null_guard" | "caught_error" | "fallback" | "sentinel" | "bounds" | "early_refusal";

const ERROR = /\b(err\w*|recover\(\)) != nil|\bErr\(|\.is_err\(\)|errors\.(Is|As)\(|^(Failure|Throw|Left)\(/;
const NULL =
  /(\bis( not)?|[!=]==?|\beq|\bne) (None|null|nil|undefined|["']undefined["'])(?!\w)|\bnull [!=]=|\.is_(none|some)\(\)|\blet Some\(|\b(isNull|nonNull)\(|^None$/;
const EMPTY = /^(!|not )[\w.?$]+$|^[\w.$]+(\(\))?\.(isEmpty|is_empty|isBlank)(\(\))?$|^[\w.$]+ ===? ""$/;
const SENTINEL =
  /[!=]==? -1\b|(\bis( not)?|[!=]==?) _*(\w+\.)?(\w*(sentinel|missing|unset|not_?found|unknown)\w*|EOF)\b/i;
const COMPARES = /\s[<>]=?\s|(\.(length|size|len)(\(\))?|\blen\([^()]*\)) [!=]==? \d|\s===? 0\b/;
const REFUSES =
  /^(throw|raise|panic|bail!|(return )?(Err|Left|Failure|Future\.(exception|failed)|Promise\.reject)\(|return\b.*\b(errors\.New|Errorf|Err[A-Z]\w*)\b|(sys|os|process)\.[eE]xit)/s;
const LEAVES = /^(return|continue|break)\b/;
const PRECONDITION = /^(require|assert|assert_eq|ensure|invariant|checkArgument|checkState)$/;
const DEFAULT_VALUE = /^(["'`[{\d-]|[A-Z_]{3,}$|DEFAULT|default|new |\(\)$)/;

function lastStatement(branch: SyntaxNode | undefined): string {
  let node = branch;
  while (node && /block$|^statement_list$/.test(kindOf(node))) node = partsOf(node).at(-1);
  return node?.text ?? "";
}

function kindOfBranch(node: SyntaxNode): DefenceKind | undefined {
  const test = node.field("condition") ?? partsOf(node)[1];
  const condition = oneLine((kindOf(test) === "parenthesized_expression" ? partsOf(test)[0] : test)?.text ?? "");
  const action = lastStatement(node.field("consequence"));
  const isExpression = kindOf(node).endsWith("_expression");
  const reacts = REFUSES.test(action) || LEAVES.test(action) || /^[\w.]+ = /.test(action) || isExpression;
  if (ERROR.test(condition)) return "caught_error";
  if (NULL.test(condition) || (reacts && EMPTY.test(condition))) return "null_guard";
  if (SENTINEL.test(condition)) return "sentinel";
  if (reacts && COMPARES.test(condition)) return "bounds";
  return REFUSES.test(action) ? "early_refusal" : undefined;
}

function kindOfCall({ node, name, callee }: Call, file: SourceFile): DefenceKind | undefined {
  if (/^(requireNonNull|checkNotNull|ok_or(_else)?)$/.test(name)) return "null_guard";
  if (/^(catch|suppress|catch_unwind|rescue|Try)$/.test(name)) return "caught_error";
  if (
    PRECONDITION.test(name) &&
    /^((Preconditions|anyhow)\W+)?\w+!?$/.test(callee) &&
    !(name === "require" && file.language.name === "javascript")
  )
    return "early_refusal";
  if (/^(clamp|saturating_\w+|checked_\w+)$/.test(name)) return "bounds";
  if (/^(min|max|Min|Max)$/.test(name) && /^((Math|math|cmp)(\.|::))?\w+$/.test(callee))
    return operandsOf(node).some((text) => /^-?[\d.]+$|[A-Z_]{3}|limit|len/.test(text)) ? "bounds" : undefined;
  if (!file.language.fallback.test(name)) return undefined;
  // Python's lookups fall back only when they are given a default.
  const operands = file.language.name === "python" ? operandsOf(node) : undefined;
  return !operands || (operands.length === (name === "getattr" ? 3 : 2) && !/^\w+=/.test(operands[1] ?? ""))
    ? "fallback"
    : undefined;
}

/** A file's defensive patterns, in no order. */
export function findDefences(file: SourceFile): { kind: DefenceKind; node: SyntaxNode }[] {
  const { kinds, fallback, defences } = file.language;
  const found: { kind: DefenceKind; node: SyntaxNode }[] = [];
  const add = (node: SyntaxNode, kind: DefenceKind | false | undefined): void =>
    void (kind && found.push({ kind, node }));
  for (const node of file.nodes(...kinds.conditional)) add(node, kindOfBranch(node));
  for (const node of file.nodes(...kinds.handler)) add(node, "caught_error");
  for (const call of file.calls) add(call.node, kindOfCall(call, file));
  for (const node of file.nodes(...defences.arms)) {
    const pattern = fieldText(node, "pattern");
    const isLastResort = pattern === "_" && REFUSES.test(lastStatement(node.field("value") ?? node.field("body")));
    add(
      node,
      ERROR.test(pattern)
        ? "caught_error"
        : /^(None|null)$/.test(pattern)
          ? "null_guard"
          : isLastResort && "early_refusal",
    );
  }
  for (const node of file.nodes(...defences.operators)) {
    const operator = fieldText(node, "operator");
    add(
      node,
      fallback.test(operator) &&
        (operator.startsWith("??") || DEFAULT_VALUE.test(fieldText(node, "right"))) &&
        "fallback",
    );
  }
  for (const node of file.nodes(...defences.refusals)) {
    if (kindOf(node) !== "let_declaration") add(node, "early_refusal");
    else
      add(
        node,
        node.field("alternative")
          ? fieldText(node, "pattern").startsWith("Ok")
            ? "caught_error"
            : "null_guard"
          : undefined,
      );
  }
  return found;
}
