import type { FlatTree, GrammarNames } from "./flat-tree.ts";
import type { Parsed } from "./parser.ts";

/** Offsets that order and nest the parts of one file. */
export interface Span {
  start: number;
  end: number;
}

/** Finds a part of a node where the grammar has no field of that name. */
export type FieldFinders = Readonly<Record<string, (node: SyntaxNode) => SyntaxNode | undefined>>;

const idsByGrammar = new WeakMap<GrammarNames, Map<string, number[]>>();

function idsOf(names: GrammarNames, kind: string): number[] {
  const ids = idsByGrammar.get(names) ?? new Map<string, number[]>();
  if (!ids.has(kind)) {
    const matching = names.kinds.flatMap(({ name, isNamed }, id) => (isNamed && name === kind ? id : []));
    idsByGrammar.set(names, ids.set(kind, matching));
  }
  return ids.get(kind) as number[];
}

/** Makes a node only when it is asked for, and each one once, so that nodes compare by identity. */
export class SyntaxTree {
  readonly flat: FlatTree;
  readonly names: GrammarNames;
  readonly #nodes: (SyntaxNode | undefined)[];
  #lineStarts?: number[];

  constructor(
    { tree, names }: Parsed,
    readonly text: string,
    readonly finders: FieldFinders = {},
  ) {
    this.flat = tree;
    this.names = names;
    this.#nodes = new Array(tree.kind.length);
  }

  node(at: number): SyntaxNode {
    this.#nodes[at] ??= new SyntaxNode(this, at);
    return this.#nodes[at];
  }

  lineAt(offset: number): number {
    this.#lineStarts ??= Array.from(this.text.matchAll(/\n/g), ({ index }) => index + 1);
    let [low, high] = [0, this.#lineStarts.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if ((this.#lineStarts[middle] as number) <= offset) low = middle + 1;
      else high = middle;
    }
    return low + 1;
  }
}

export class SyntaxNode implements Span {
  readonly kind: string;
  /** False for punctuation and keywords. */
  readonly isNamed: boolean;
  readonly start: number;
  readonly end: number;
  readonly #tree: SyntaxTree;
  readonly #at: number;

  constructor(tree: SyntaxTree, at: number) {
    const { name, isNamed } = tree.names.kinds[tree.flat.kind[at] as number] as GrammarNames["kinds"][number];
    this.kind = name;
    this.isNamed = isNamed;
    this.start = tree.flat.start[at] as number;
    this.end = tree.flat.end[at] as number;
    this.#tree = tree;
    this.#at = at;
  }

  get text(): string {
    return this.#tree.text.slice(this.start, this.end);
  }

  get line(): number {
    return this.#tree.lineAt(this.start);
  }

  get endLine(): number {
    return this.#tree.lineAt(Math.max(this.end - 1, this.start));
  }

  get parent(): SyntaxNode | undefined {
    return this.#at === 0 ? undefined : this.#tree.node(this.#tree.flat.parent[this.#at] as number);
  }

  /** Innermost first. */
  get ancestors(): SyntaxNode[] {
    const found = [];
    for (let node = this.parent; node; node = node.parent) found.push(node);
    return found;
  }

  get children(): SyntaxNode[] {
    return this.#children();
  }

  get previous(): SyntaxNode | undefined {
    const { parent } = this.#tree.flat;
    let at = this.#at - 1;
    if (at === parent[this.#at]) return undefined;
    while (parent[at] !== parent[this.#at]) at = parent[at] as number;
    return this.#tree.node(at);
  }

  /** The children that the grammar calls by this name. */
  fields(name: string): SyntaxNode[] {
    return this.#children(name);
  }

  field(name: string): SyntaxNode | undefined {
    return this.#children(name)[0] ?? this.#tree.finders[name]?.(this);
  }

  /** The named nodes of these kinds at or below this one, in source order. */
  findAll(...kinds: readonly string[]): SyntaxNode[] {
    const { flat, names } = this.#tree;
    const below = flat.kind.subarray(this.#at, flat.after[this.#at]);
    const found: number[] = [];
    for (const kind of kinds)
      for (const id of idsOf(names, kind))
        for (let at = below.indexOf(id); at >= 0; at = below.indexOf(id, at + 1)) found.push(at);
    return found.sort((a, b) => a - b).map((at) => this.#tree.node(this.#at + at));
  }

  #children(field?: string): SyntaxNode[] {
    const { flat, names } = this.#tree;
    const found = [];
    for (let at = this.#at + 1; at < (flat.after[this.#at] as number); at = flat.after[at] as number)
      if (!field || names.fields[flat.field[at] as number] === field) found.push(this.#tree.node(at));
    return found;
  }
}
