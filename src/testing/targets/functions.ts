import { posix } from "node:path";
import { groupBy } from "../../base/data/groups.ts";
import { clip, oneLine } from "../../base/text/wording.ts";
import type { Definition } from "../../repository/languages/common/definitions.ts";
import { familyOf, type Language } from "../../repository/languages/common/language.ts";
import type { Call, SourceFile } from "../../repository/languages/common/source-file.ts";
import type { SourceTree } from "../../repository/sources/source-tree.ts";
import { isTestCode } from "../../repository/sources/test-files.ts";
import { operandsOf, textBefore, wordsIn } from "../../repository/syntax/node-parts.ts";
import type { SyntaxNode } from "../../repository/syntax/syntax-node.ts";

const DISTINCTIVE_NAME_LENGTH = 8;

export interface TargetFunction {
  name: string;
  signature: string;
  call?: { file: string; line: number; code: string };
  path: string;
  language: Language;
  /** The word by which it is called, which for a constructor is its class. */
  calledAs: string;
  /** The type of which it is a method. */
  owner?: string;
  /** Of an overloaded function, the parameters that a call must be seen to fit. */
  overload?: string[];
  maxArguments: number;
  minArguments: number;
}

/** Cut at the commas, since grammars differ in what they group with a parameter. */
function parametersOf(list: SyntaxNode | undefined, { text }: SourceFile): string[] {
  const cuts = list?.children.filter(({ kind, isNamed }) => !isNamed && /^[(,)]$/.test(kind)) ?? [];
  return cuts.slice(1).map(({ start }, at) =>
    text
      .slice(cuts[at]?.end, start)
      .replace(/^\s*(#|\/\/).*/, "")
      .trim(),
  );
}

export function describeFunction(
  { name, owner, node }: Definition,
  file: SourceFile,
  isOverloaded: boolean,
): TargetFunction {
  const isMethod = owner !== undefined;
  const callable = node.field("value") ?? node.field("right") ?? node;
  const head = textBefore(node, callable.field("body"));
  const parameters = parametersOf(callable.field("parameters"), file).filter(
    (part) => !/^(&?(mut )?self|cls|[*/]|void|this .*|)$/.test(part),
  );
  const isConstructor = isMethod && (/^(__init__|__construct|constructor|initialize)$/.test(name) || name === owner);
  const isVariadic =
    parameters.some((part) => /\.\.\.|^\*|^(vararg|params) /.test(part) || /:.*\*$/.test(part)) ||
    !callable.field("parameters");
  return {
    name: isMethod ? `${owner}.${name}` : name,
    signature: clip(oneLine(head.replace(/\s*(=>|[:=])?\s*$/, "")), 300),
    path: file.path,
    language: file.language,
    calledAs: isConstructor ? (owner ?? name) : name,
    owner: isMethod && !isConstructor ? owner : undefined,
    overload: isOverloaded ? parameters : undefined,
    // Go writes `a, b int` as one parameter.
    maxArguments: isVariadic ? Infinity : parameters.join().split(",").length,
    minArguments:
      isVariadic || file.language.name === "javascript" ? 0 : parameters.filter((part) => !part.includes("=")).length,
  };
}

/** Without types, a literal or a telling name is all that can choose between overloads. */
function looksFit(operand: string, parameter: string): boolean {
  if (operand.startsWith('"')) return /\b(String|CharSequence)\b(?!>)/.test(parameter);
  if (/^-?\d/.test(operand)) return /\b(int|long|double|float)\b/i.test(parameter);
  const words = wordsIn(parameter.toLowerCase());
  return wordsIn(operand.toLowerCase())
    .slice(0, 2)
    .some((word) => words.includes(word));
}

/** Names are not resolved, so a call counts only where its form and its file point at this function. */
function mayCall({ callee, name, node, root }: Call, file: SourceFile, target: TargetFunction): boolean {
  const { path, owner, language } = target;
  const operands = operandsOf(node);
  const count = operands.length;
  if (target.overload?.some((parameter, at) => !looksFit(operands[at] ?? "", parameter))) return false;
  if (familyOf(language) !== familyOf(file.language) || count > target.maxArguments || count < target.minArguments)
    return false;
  const imported = file.remember(importedWords);
  const isHome = file.path === path;
  const isBare = callee === name;
  if (owner) {
    if (isHome)
      return isBare ? language.sharesFolder : /^\$?(self|this|Self|cls|[a-z])\W+\w+$/.test(callee) || root === owner;
    if (isBare || !file.remember(wordsOfFile).has(owner)) return false;
    // A short name such as `get` belongs to many types, so its receiver must be seen with this one.
    const receiver = /([\w$]+)\W+[\w$]+$/.exec(callee.slice(-200))?.[1] ?? "";
    const linksThem = (line: string): boolean => line.includes(owner) && wordsIn(line).includes(receiver);
    return (
      name.length >= DISTINCTIVE_NAME_LENGTH ||
      (!callee.includes(")") && file.lines.some(linksThem)) ||
      callee.includes(`${owner}(`)
    );
  }
  if (isBare) {
    const isNeighbour = language.sharesFolder && posix.dirname(file.path) === posix.dirname(path);
    return (
      isHome ||
      isNeighbour ||
      imported.has(name) ||
      language.hasGlobalFunctions ||
      (language.sharesFolder && /^[A-Z]/.test(name))
    );
  }
  const module = [posix.basename(path).replace(/\..*/, ""), posix.basename(posix.dirname(path))];
  return (
    module.includes(wordsIn(callee).at(-2) ?? "") ||
    (language.name === "go" &&
      imported.has(root) &&
      name.length >= DISTINCTIVE_NAME_LENGTH &&
      (module[1] === "." || imported.has(module[1] ?? "")))
  );
}

const wordsOfFile = (file: SourceFile): Set<string> => new Set(wordsIn(file.text));
const importedWords = (file: SourceFile): Set<string> => new Set(file.importStatements.flatMap(wordsIn));

/** Gives each function one existing call: from a test if there is one, and else from the project's code. */
export async function findCalls(
  targets: readonly TargetFunction[],
  paths: readonly string[],
  tree: SourceTree,
): Promise<void> {
  const open = groupBy(targets, ({ calledAs }) => [calledAs]);
  const testsFirst = paths.toSorted((a, b) => Number(isTestCode(b)) - Number(isTestCode(a)));
  const wanted = (text: string): boolean => open.size > 0 && wordsIn(text).some((word) => open.has(word));
  for await (const file of tree.parse(testsFirst, { counted: false, wanted }))
    for (const call of file.calls) {
      const namesakes = open.get(call.name);
      if (!namesakes) continue;
      for (const target of namesakes.filter((one) => mayCall(call, file, one)))
        target.call = { file: file.path, line: call.node.line, code: clip(oneLine(call.node.text), 160) };
      const left = namesakes.filter((target) => !target.call);
      if (left.length > 0) open.set(call.name, left);
      else open.delete(call.name);
    }
}
