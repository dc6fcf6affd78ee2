import {
  argumentsOf,
  enclosing,
  fieldText,
  kindOf,
  lineOf,
  operandsOf,
  partOfKind,
  partsOf,
  wordsIn,
} from "../syntax/nodes.ts";
import type { SyntaxNode } from "../syntax/parse.ts";
import { ofAssertion, ofCondition, ofRaising, type Strength, soundsLikeAssertion } from "./common/assertions.ts";
import type { Dialect, Handler, TestCase } from "./common/language.ts";
import type { Call, SourceFile } from "./common/source-file.ts";

const ALWAYS_SKIPPED = /^@?(\w+\.)*(skip\b|skip[iI]f\(\s*True\b|skipUnless\(\s*False\b|xfail\(.*run=False)/s;
const SKIPS = /^((pytest\.skip|self\.skipTest)\(|raise (unittest\.)?SkipTest)/;
// Any other decorator may supply arguments of its own, as `mock.patch` does.
const ADDS_NO_ARGUMENT = /^@?((pytest\.)?mark\.|staticmethod)/;
const PUBLIC_DESPITE_UNDERSCORE =
  /^_(_|asdict$|replace$|fields$|make$|meta$|mock_|exit$|getframe$|get_current_object$)/;

export function decoratorsOf(definition: SyntaxNode): string[] {
  const parent = definition.parent();
  return kindOf(parent) === "decorated_definition"
    ? partsOf(parent)
        .slice(0, -1)
        .map((node) => node.text())
    : [];
}

/** The marks that a module or a class gives all its tests. */
const marksIn = (block: SyntaxNode | null): string[] =>
  partsOf(block)
    .filter((statement) => kindOf(statement) === "expression_statement" && /^pytestmark\b/.test(statement.text()))
    .flatMap((statement) => {
      const marks = statement.child(0)?.field("right");
      return (/list|tuple/.test(kindOf(marks)) ? partsOf(marks) : [marks]).map((mark) => mark?.text() ?? "");
    });

function fixturesOf(test: SyntaxNode, marks: readonly string[], isMethod: boolean): string[] {
  if (!marks.every((mark) => ADDS_NO_ARGUMENT.test(mark))) return [];
  const rows = marks.filter((mark) => /\.parametrize\(/.test(mark));
  if (rows.some((mark) => !/parametrize\(\s*(argnames=)?[[(\s]*["']/.test(mark))) return [];
  const supplied = new Set(rows.flatMap(wordsIn));
  const parameters = partsOf(test.field("parameters"))
    .filter((node) => /^(identifier|typed_parameter)$/.test(kindOf(node)))
    .map((node) => /^\w*/.exec(node.text())?.[0] ?? "")
    .slice(isMethod && !marks.includes("@staticmethod") ? 1 : 0);
  const used = marks
    .filter((mark) => /\.usefixtures\(/.test(mark))
    .flatMap((mark) => mark.match(/(?<=["'])\w+(?=["'])/g) ?? []);
  return [...parameters, ...used].filter((name) => name && !supplied.has(name));
}

function tests(file: SourceFile): TestCase[] {
  const hasMarks = file.text.includes("pytestmark");
  const moduleMarks = hasMarks ? marksIn(file.root) : [];
  return file.nodes("function_definition").flatMap((node) => {
    const name = fieldText(node, "name");
    if (!name.startsWith("test")) return [];
    const around = enclosing(node, "class_definition", "function_definition");
    const headers = around.map((owner) => fieldText(owner, "name") + fieldText(owner, "superclasses"));
    if (
      around.some((owner) => kindOf(owner) !== "class_definition") ||
      !headers.every((header) => /Test|Mixin|Suite|Case/.test(header))
    )
      return [];
    const classMarks = around.flatMap((owner) => [
      ...decoratorsOf(owner),
      ...(hasMarks ? marksIn(owner.field("body")) : []),
    ]);
    const marks = [...decoratorsOf(node), ...classMarks, ...moduleMarks];
    if (marks.some((mark) => /^@(\w+\.)?fixture\b/.test(mark))) return [];
    const body = node.field("body");
    const text = body?.text() ?? "";
    // A base class may come with its own fixtures and marks.
    const inherits = headers.some((header) => /\((?!(object)?\))/.test(header));
    return {
      name,
      line: lineOf(node),
      node: kindOf(node.parent()) === "decorated_definition" ? (node.parent() as SyntaxNode) : node,
      body,
      suites: around.map((owner) => fieldText(owner, "name")),
      skipped:
        marks.some((mark) => ALWAYS_SKIPPED.test(mark)) ||
        (/skip/i.test(text) && partsOf(body).some((statement) => SKIPS.test(statement.text()))),
      parameterised:
        marks.some((mark) => /parametrize|parameterized|^@(given|data)\(/.test(mark)) || text.includes(".subTest("),
      declared: marks.some((mark) => /raises[=(]|expectedFailure|strict=True|filterwarnings\(["']error/.test(mark))
        ? "value"
        : undefined,
      fixtures: inherits ? [] : fixturesOf(node, marks, around.length > 0),
    };
  });
}

function strengthOfRaises({ node }: Call): Strength {
  const operands = operandsOf(node);
  const type = operands.find((text) => text.startsWith("expected_exception="))?.split("=")[1] ?? operands[0];
  const kept = /as_pattern|assignment/.test(kindOf(node.parent()));
  return ofRaising(type, kept || operands.some((text) => /^(match|check)=/.test(text)));
}

function strengthOf(call: Call): Strength | undefined {
  const { node, callee, name } = call;
  if (/^((pytest\.)?raises|self\.assertRaises)$/.test(callee)) return strengthOfRaises(call);
  if (/^((pytest|self)\.)?fail$/.test(callee)) return "failure";
  if (/^self\.(assert|fail)\w+$/.test(callee)) return ofAssertion(name, () => operandsOf(node));
  const escalates = /^(simplefilter|filterwarnings)$/.test(name) && /^["']error/.test(operandsOf(node)[0] ?? "");
  const raisesOnFailure =
    /^(warns|deprecated_call|RaisesGroup|raises|raise_for_status|check_(call|output|returncode)|fnmatch_lines|eq_|ok_)$/;
  return escalates || raisesOnFailure.test(name) || soundsLikeAssertion(name) ? "value" : undefined;
}

function statementChecks(file: SourceFile): [SyntaxNode, Strength][] {
  return file.nodes("assert_statement").flatMap((node): [SyntaxNode, Strength][] => {
    const [condition] = partsOf(node);
    // `assert (x, "why")` tests a tuple, which is true.
    const isTuple = kindOf(condition) === "tuple" && partsOf(condition).length > 0;
    return [[node, isTuple ? "tautology" : ofCondition(condition?.text() ?? "")]];
  });
}

function handlers(file: SourceFile): Handler[] {
  const caught = file.nodes("except_clause").flatMap((clause) => {
    const statement = clause.parent();
    const catches = fieldText(clause, "value").replace(/\sas\s.*/s, "");
    // With an `else`, the test has said what to do when nothing is raised.
    const guarded = partOfKind(statement, "else_clause") ? undefined : (statement?.field("body") ?? undefined);
    return { guarded, body: partOfKind(clause, "block"), catches };
  });
  const suppressed = file.calls
    .filter(({ name, node }) => name === "suppress" && argumentsOf(node).length > 0)
    .map(({ node }) => ({
      guarded: enclosing(node, "with_statement")[0],
      body: undefined,
      catches: operandsOf(node).join(),
    }));
  return [...caught, ...suppressed];
}

function privateUse({ body }: TestCase, calls: readonly Call[], file: SourceFile): string | undefined {
  const isPrivate = (name: string): boolean => /^_\w/.test(name) && !PUBLIC_DESPITE_UNDERSCORE.test(name);
  const isOwn = (name: string): boolean => new RegExp(`(def |class |self\\.|^)${name}\\b`, "m").test(file.text);
  const called = calls.filter(({ name, callee }) => isPrivate(name) && !/^(self|cls|super\(\))\.\w+$/.test(callee));
  return called
    .map(({ name }) => name)
    .find((name) => !isOwn(name) && !new RegExp(`(?<![.\\w])${name} =|as ${name}\\b`).test(body?.text() ?? ""));
}

export const python: Dialect = {
  name: "python",
  kinds: {
    call: ["call"],
    definition: ["function_definition"],
    loop: ["for_statement", "while_statement"],
    raise: ["raise_statement"],
    imports: ["import_statement", "import_from_statement"],
    comment: ["comment"],
    identifier: ["identifier"],
    assignment: ["assignment", "augmented_assignment"],
    conditional: ["if_statement", "elif_clause", "conditional_expression"],
    handler: ["except_clause"],
    other: ["assert_statement", "except_clause"],
  },
  calleeOf: (call) => fieldText(call, "function"),
  testFileName: /(^|\/)(tests?|test_\w*|\w+_tests?)\.py$/,
  functionalFile: "test_functional.py",
  frameworks: { pytest: /\bpytest\b|^def test/m, unittest: /\bTestCase\b/ },
  sharesFolder: false,
  standardNames:
    /^(len|sum|min|max|abs|round|sorted|range|any|all|str|int|float|bool|list|dict|set|tuple|isinstance|print|json|math|re|pytest|mock|Mock|MagicMock|return_value)$/,
  fallback: /^(or|get|getattr|getenv|setdefault)$/,
  defences: { arms: [], operators: ["boolean_operator"], refusals: ["assert_statement"] },
  tests,
  strengthOf,
  statementChecks,
  handlers,
  // pytest's own failures do not derive from Exception.
  swallows: (catches, { node }) =>
    /^$|\bBaseException\b/.test(catches) ||
    (/\b(Exception|AssertionError)\b/.test(catches) && !node.text().startsWith("pytest.")),
  privateUse,
};
