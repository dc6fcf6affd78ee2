import { kindOf, lineOf, type Span } from "../../syntax/nodes.ts";
import { findKinds, type Language, type SyntaxNode } from "../../syntax/parse.ts";
import type { Dialect } from "./language.ts";

export interface Call extends Span {
  node: SyntaxNode;
  /** All that stands before the arguments, as in `client.orders.get`. */
  callee: string;
  /** The callee's first word. */
  root: string;
  /** The callee's last word. */
  name: string;
  /** The last call of the chain that this one opens, as `toBe` is for `expect`. */
  chain?: Call;
}

const LAST_WORD = /([\w$]+)!?\s*(?:(?:::)?<.*>|\[.*\])?$/s;
const LONGEST_NAME = 160;

/** A parsed file. Crossing into the native parser is dear, so one search collects every node that will be needed. */
export class SourceFile {
  readonly lines: readonly string[];
  readonly #nodes = new Map<string, SyntaxNode[]>();
  readonly #remembered = new Map<unknown, unknown>();
  #calls?: Call[];

  constructor(
    readonly path: string,
    readonly text: string,
    readonly root: SyntaxNode,
    readonly language: Language,
    readonly dialect: Dialect,
  ) {
    this.lines = text.split("\n");
    const { call, definition, loop, raise, imports, other } = dialect.kinds;
    const kinds = ["ERROR", ...call, ...definition, ...loop, ...raise, ...imports, ...other];
    for (const kind of kinds) this.#nodes.set(kind, []);
    for (const node of findKinds(root, [...this.#nodes.keys()])) this.#nodes.get(kindOf(node))?.push(node);
  }

  /** The nodes of each kind in turn. */
  nodes(...kinds: readonly string[]): SyntaxNode[] {
    return kinds.flatMap((kind) => {
      if (!this.#nodes.has(kind)) this.#nodes.set(kind, findKinds(this.root, [kind]));
      return this.#nodes.get(kind) ?? [];
    });
  }

  /** Works something out once per file. */
  remember<T>(work: (file: SourceFile) => T): T {
    if (!this.#remembered.has(work)) this.#remembered.set(work, work(this));
    return this.#remembered.get(work) as T;
  }

  /** In source order, the outer call of a chain first. */
  get calls(): readonly Call[] {
    if (this.#calls) return this.#calls;
    const calls = this.nodes(...this.dialect.kinds.call).map((node): Call => {
      const callee = this.dialect.calleeOf(node);
      const name = LAST_WORD.exec(callee.slice(-LONGEST_NAME))?.[1] ?? "";
      const {
        start: { index: start },
        end: { index: end },
      } = node.range();
      return { node, start, end, callee, name, root: /^[\w$]*/.exec(callee)?.[0] ?? "", chain: undefined };
    });
    calls.sort((a, b) => a.start - b.start || b.end - a.end);
    for (const [at, call] of calls.entries()) {
      const outer = calls[at - 1];
      if (outer?.start === call.start) call.chain = outer.chain ?? outer;
    }
    this.#calls = calls;
    return calls;
  }

  get imports(): string[] {
    const required = this.calls.filter(({ callee }) => callee === "require" && this.dialect.name === "javascript");
    const statements = [...this.nodes(...this.dialect.kinds.imports), ...required.map(({ node }) => node.parent())];
    return statements.map((node) => node?.text() ?? "");
  }

  /** The first line that the parser could not read. */
  get brokenLine(): number | undefined {
    const [error] = this.nodes("ERROR");
    if (error) return lineOf(error);
    // Where a file is cut short, the parser makes up the closing tokens and marks no error.
    let last = this.root;
    for (let child = last.children().at(-1); child; child = last.children().at(-1)) last = child;
    return last !== this.root && last.text() === "" ? lineOf(last) : undefined;
  }
}
