import type { Span } from "../../syntax/nodes.ts";
import type { SyntaxNode } from "../../syntax/parse.ts";
import type { Strength } from "./assertions.ts";
import type { Call, SourceFile } from "./source-file.ts";

export interface TestCase {
  name: string;
  /** Where the name stands. */
  line: number;
  node: SyntaxNode;
  body: SyntaxNode | null | undefined;
  /** The names of the classes, modules or blocks around it. */
  suites: string[];
  skipped?: boolean;
  focused?: boolean;
  parameterised?: boolean;
  /** The check that an attribute makes, such as an expected exception. */
  declared?: Strength;
  /** The function that defines it, which counts only if it proves to wrap the framework's own. */
  via?: string;
  /** What it asks its framework to supply and its own file does not define. */
  fixtures?: string[];
}

export interface Check extends Span {
  node: SyntaxNode;
  strength: Strength;
  /** A bare throw, which may as well be the error that the test means to provoke. */
  doubtful?: boolean;
}

/** Code that runs only when other code has failed. */
export interface Handler {
  guarded: SyntaxNode | undefined;
  /** Absent where a failure is dropped without running any code. */
  body: SyntaxNode | undefined;
  /** The exception types as written, or empty for all. */
  catches: string;
}

/** All that differs between languages. */
export interface Dialect {
  name: "javascript" | "python" | "java" | "scala" | "go" | "rust";
  /** Kinds of syntax node. */
  kinds: Record<
    | "call"
    /** Named code that a test can call. */
    | "definition"
    | "loop"
    | "raise"
    | "imports"
    | "comment"
    | "identifier"
    | "assignment"
    | "conditional"
    | "handler"
    /** Whatever else the methods below ask for in most files. */
    | "other",
    readonly string[]
  >;
  calleeOf(call: SyntaxNode): string;

  testFileName: RegExp;
  /** The usual name for a new file of functional tests. */
  functionalFile: string;
  /** Each framework, with what gives it away in a test file. */
  frameworks: Record<string, RegExp>;
  /** True where files of one folder see each other's names without an import. */
  sharesFolder: boolean;
  /** Names from the language, its library and its test frameworks, that cannot lead to the project's code. */
  standardNames: RegExp;
  /** Calls and operators that supply a value in place of a missing one. */
  fallback: RegExp;
  /** Kinds of node, besides branches, calls and handlers, that may be a defensive pattern. */
  defences: Record<"arms" | "operators" | "refusals", readonly string[]>;

  tests(file: SourceFile): TestCase[];
  /** What a call proves, if it is an assertion. */
  strengthOf(call: Call, file: SourceFile): Strength | undefined;
  /** The checks that are not calls. */
  statementChecks?(file: SourceFile): [SyntaxNode, Strength][];
  handlers(file: SourceFile): Handler[];
  /** Whether a handler for these types also catches the failure of this check. */
  swallows(catches: string, check: Check): boolean;
  /** The private name that a test uses, where its own file shows that. */
  privateUse?(test: TestCase, calls: readonly Call[], file: SourceFile): string | undefined;
}
