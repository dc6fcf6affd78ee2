/**
 * A syntax tree as arrays with an entry per node, in source order. It crosses from the parser's thread in one piece,
 * and is then read without a call into the parser.
 */
export interface FlatTree {
  /** An index into the grammar's `kinds`. */
  kind: Int32Array;
  /** The name that its parent has for it, as an index into the grammar's `fields`. */
  field: Int32Array;
  start: Int32Array;
  end: Int32Array;
  /** -1 for the root. */
  parent: Int32Array;
  /** The index that follows its last descendant. */
  after: Int32Array;
}

export interface GrammarNames {
  /** Punctuation and keywords are kinds too, but not named ones. */
  kinds: { name: string; isNamed: boolean }[];
  fields: (string | null)[];
}

export interface ParseRequest {
  /** The path of a WebAssembly file. */
  grammar: string;
  text: string;
}

/** The names come with a thread's first tree of each grammar. */
export type ParseReply = { tree: FlatTree; names?: GrammarNames } | { loadError: string };
