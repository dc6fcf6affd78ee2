import { oneLine } from "../../base/text/wording.ts";
import type { Language } from "../../repository/languages/common/language.ts";
import type { Call, SourceFile } from "../../repository/languages/common/source-file.ts";
import { fieldText, kindOf, operandsOf, partsOf } from "../../repository/syntax/node-parts.ts";
import type { SyntaxNode } from "../../repository/syntax/syntax-node.ts";

export type PatternKind = "null_guard" | "caught_error" | "fallback" | "sentinel" | "bounds" | "early_refusal";

const ERROR = /\b(err\w*|recover\(\)) != nil|\bErr\(|\.is_err\(\)|errors\.(Is|As)\(|^(Failure|Throw|Left)\(/;
const NULL =
  /(\bis( not)? |[!=]==? ?|\b(eq|ne) )(None|null|NULL|nullptr|nil|undefined|["']undefined["'])(?!\w)|\b(null|NULL|nullptr) [!=]=|\.is_(none|some)\(\)|\.nil\?|\blet Some\(|\b([iI]sNull(Or\w+)?|nonNull|is_null|isset)\(|^None$/;
const EMPTY =
  /^(!|not )(?:[\w.?$@]|->)+(?<!\?)$|^[\w.$@]+(\(\))?\.(isEmpty|is_empty|isBlank|empty\??|blank\?)(\(\))?$|^[\w.$]+ ===? ""$|^empty\([^()]*\)$/;
const SENTINEL =
  /[!=]==? -1\b|(\bis( not)?|[!=]==?) _*(\w+\.)?(\w*(sentinel|missing|unset|not_?found|unknown)\w*|EOF)\b/i;
const COMPARES = /\s[<>]=?\s|(\.(length|size|len)(\(\))?|\blen\([^()]*\)) [!=]==? \d|\s===? 0\b/;
const REFUSES =
  /^(throw|raise|panic|bail!|(return )?(Err|Left|Failure|Future\.(exception|failed)|Promise\.reject)\(|return\b.*\b(errors\.New|Errorf|Err[A-Z]\w*)\b|(sys|os|process)\.[eE]xit)/s;
const LEAVES = /^(return|continue|break|goto|next(?![(.]))\b/;
const PRECONDITION = /^(require|assert|assert_eq|ensure|invariant|checkArgument|checkState|ThrowIf\w+)$/;
// These fall back only when they are given a default.
const LOOKUP = /^(get|getattr|getenv|setdefault|fetch)$/;
const DEFAULT_VALUE = /^(["'`[{\d-]|[A-Z_]{3,}$|DEFAULT|default|new |\(\)$)/;

function lastStatement(branch: SyntaxNode | undefined): string {
  let node = branch;
  while (node && /block$|^(statement_list|compound_statement|then)$/.test(kindOf(node))) node = partsOf(node).at(-1);
  return node?.text ?? "";
}

function kindOfBranch(node: SyntaxNode, { failureTest, refusal }: Language): PatternKind | undefined {
  const test = node.field("condition") ?? partsOf(node)[1];
  const written = oneLine(
    (/^(parenthesized_expression|condition_clause)$/.test(kindOf(test)) ? partsOf(test).at(-1) : test)?.text ?? "",
  );
  const condition = node.kind.startsWith("unless") ? `!${written}` : written;
  const action = lastStatement(node.field("consequence"));
  const isExpression = kindOf(node).endsWith("_expression");
  const refuses = REFUSES.test(action) || Boolean(refusal?.test(action));
  const reacts = refuses || LEAVES.test(action) || /^([\w.$@]|->)+ = /.test(action) || isExpression;
  if (ERROR.test(condition) || (reacts && failureTest?.test(condition))) return "caught_error";
  if (NULL.test(condition) || (reacts && EMPTY.test(condition))) return "null_guard";
  if (SENTINEL.test(condition)) return "sentinel";
  if (reacts && COMPARES.test(condition)) return "bounds";
  return refuses ? "early_refusal" : undefined;
}

function kindOfCall({ node, name, callee }: Call, file: SourceFile): PatternKind | undefined {
  if (/^(requireNo[nt]Null|checkNotNull|ThrowIfNull\w*|ok_or(_else)?)$/.test(name)) return "null_guard";
  if (/^(catch|suppress|catch_unwind|rescue|Try|runCatching)$/.test(name)) return "caught_error";
  if (
    PRECONDITION.test(name) &&
    /^((Preconditions|anyhow|\w+Exception)\W+)?\w+!?$/.test(callee) &&
    !/^(assignment_expression|init_declarator)$/.test(kindOf(node.parent)) &&
    !file.language.importCall?.test(name)
  )
    return "early_refusal";
  if (/^([cC]lamp|coerce(In|At\w+)|saturating_\w+|checked_\w+)$/.test(name)) return "bounds";
  if (/^(min|max|Min|Max)$/.test(name) && /^((Math|math|cmp|std)(\.|::))?\w+$/.test(callee))
    return operandsOf(node).some((text) => /^-?[\d.]+$|[A-Z_]{3}|limit|len/.test(text)) ? "bounds" : undefined;
  if (!file.language.fallback.test(name)) return undefined;
  const operands = LOOKUP.test(name) ? operandsOf(node) : undefined;
  return !operands || (operands.length === (name === "getattr" ? 3 : 2) && !/^\w+=/.test(operands[1] ?? ""))
    ? "fallback"
    : undefined;
}

function kindOfArm(node: SyntaxNode): PatternKind | undefined {
  const pattern = fieldText(node, "pattern");
  if (ERROR.test(pattern)) return "caught_error";
  if (/^(None|null)$/.test(pattern)) return "null_guard";
  const action = lastStatement(node.field("value") ?? node.field("body") ?? partsOf(node).at(-1));
  return /^(_|else)$/.test(pattern) && REFUSES.test(action) ? "early_refusal" : undefined;
}

/** An `assert` statement, or Rust's `let … else`. */
function kindOfRefusal(node: SyntaxNode): PatternKind | undefined {
  if (node.kind !== "let_declaration") return "early_refusal";
  if (!node.field("alternative")) return undefined;
  return fieldText(node, "pattern").startsWith("Ok") ? "caught_error" : "null_guard";
}

/** A file's defensive patterns, in no order. */
export function findDefensivePatterns(file: SourceFile): { kind: PatternKind; node: SyntaxNode }[] {
  const { kinds, fallback, defensiveKinds: { arms = [], operators = [], refusals = [] } = {} } = file.language;
  const found: { kind: PatternKind; node: SyntaxNode }[] = [];
  const add = (node: SyntaxNode, kind: PatternKind | false | undefined): void =>
    void (kind && found.push({ kind, node }));
  for (const node of file.nodes(...kinds.conditional)) add(node, kindOfBranch(node, file.language));
  for (const node of file.nodes(...kinds.handler)) add(node, "caught_error");
  for (const call of file.calls) add(call.node, kindOfCall(call, file));
  for (const node of file.nodes(...arms)) add(node, kindOfArm(node));
  for (const node of file.nodes(...operators)) {
    const operator = fieldText(node, "operator");
    const right = node.field("right");
    if (!fallback.test(operator)) continue;
    if (/^(throw|return)_expression$/.test(kindOf(right))) add(node, "null_guard");
    else add(node, (operator.startsWith("?") || DEFAULT_VALUE.test(right?.text ?? "")) && "fallback");
  }
  for (const node of file.nodes(...refusals)) add(node, kindOfRefusal(node));
  return found;
}
