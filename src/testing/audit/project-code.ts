import type { Call } from "../../repository/languages/common/source-file.ts";
import { contains, kindOf, wordsIn } from "../../repository/syntax/node-parts.ts";
import type { SyntaxNode } from "../../repository/syntax/syntax-node.ts";
import type { FileChecks } from "./file-checks.ts";

const DECLARATION = /^(variable_declarator|assignment|let_declaration|va[lr]_definition|short_var_declaration)$/;
const STANDARD_IMPORT =
  /\b(vitest|jest|node:|chai|assert|sinon|unittest|pytest|mock|java\.|org\.(junit|assertj|scalatest|testng)|testify)|^import (json|math|re)$|^"\w+"$|^use std/;

function isDeclared(identifier: SyntaxNode): boolean {
  const parent = identifier.parent;
  const declaration = kindOf(parent) === "expression_list" ? parent?.parent : parent;
  if (!declaration || !DECLARATION.test(kindOf(declaration))) return false;
  const target = declaration.field("name") ?? declaration.field("left") ?? declaration.field("pattern");
  return Boolean(target && contains(target, identifier));
}

/** True only if every name in a test is its own variable or a standard one. Any other may lead to the project. */
export function callsNoProjectCode(body: SyntaxNode, calls: readonly Call[], fileChecks: FileChecks): boolean {
  const { file } = fileChecks;
  const { standardNames, hasExtensionMethods } = file.language;
  const text = body.text;
  const isLocal = (root: string): boolean => root === "" || text.includes(`${root} =`) || text.includes(`${root} :=`);
  if (!calls.every(({ root }) => standardNames.test(root) || root === "self" || isLocal(root))) return false;
  const locals = new Set<string>();
  const used = new Set<string>();
  for (const node of fileChecks.identifiersIn(body)) {
    const name = node.text;
    // Where a project can add methods to any type, members count as names too.
    if (!hasExtensionMethods && node.previous?.text === ".") continue;
    if (name === "self" && /^self\.assert/.test(node.parent?.text ?? "")) continue;
    if (isDeclared(node)) locals.add(name);
    else if (standardNames.test(name)) used.add(name);
    else if (!locals.has(name)) return false;
  }
  // What is left must not be the project's own `Map` or `json`, or an extension of the standard one.
  const ownImports = file.importStatements.filter((statement) => !STANDARD_IMPORT.test(statement));
  return !ownImports.some(
    (statement) => /^import ["']/.test(statement) || wordsIn(statement).some((word) => used.has(word)),
  );
}
