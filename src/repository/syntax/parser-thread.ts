import { readFileSync } from "node:fs";
import { parentPort } from "node:worker_threads";
import { Language, Parser, type Tree } from "web-tree-sitter";
import { errorMessage } from "../../base/errors/failure.ts";
import type { FlatTree, GrammarNames, ParseReply, ParseRequest } from "./flat-tree.ts";

const ERROR_ID = 0xffff;
// The parser copies a chunk again each time that it steps back, so its default of 5,120 triples the time for Scala.
const CHUNK_LENGTH = 192;
const parsers = new Map<string, Parser>();

// Standard output carries the protocol, so the parser must print nothing.
const runtime = { print: () => {}, printErr: () => {} };
await Parser.init(runtime);

type CursorMove = `goto_${"first_child" | "next_sibling" | "parent"}`;
type CursorQuestion = `current_${"node_type" | "field"}_id` | `${"start" | "end"}_index`;
type Export = `_ts_tree_${"root_node" | `cursor_${"new" | "delete" | CursorMove | CursorQuestion}`}_wasm`;
/**
 * The functions behind web-tree-sitter's `TreeCursor`, which `init` adds to its argument. That class copies the cursor
 * in and out around every step, which makes a walk take as long as the parse. These are not its public interface, so
 * its version is pinned, and a test holds the two walks equal.
 */
const wasm = runtime as unknown as Record<Export, (tree: number) => number>;

/** The last kind is for what does not parse. */
const namesOf = (language: Language): GrammarNames => ({
  kinds: [
    ...Array.from({ length: language.nodeTypeCount }, (_, id) => ({
      name: language.nodeTypeForId(id) ?? "",
      isNamed: language.nodeTypeIsNamed(id),
    })),
    { name: "ERROR", isNamed: true },
  ],
  fields: language.fields,
});

function flatten(tree: Tree): FlatTree {
  const [size, errorKind] = [tree.rootNode.descendantCount, tree.language.nodeTypeCount];
  const buffer = new Int32Array(6 * size);
  const column = (at: number): Int32Array => buffer.subarray(at * size, (at + 1) * size);
  const flat = {
    kind: column(0),
    field: column(1),
    start: column(2),
    end: column(3),
    parent: column(4),
    after: column(5),
  };
  const { 0: handle } = tree as unknown as { 0: number };
  wasm._ts_tree_root_node_wasm(handle);
  wasm._ts_tree_cursor_new_wasm(handle);
  for (let [at, parent] = [0, -1]; at < size; at++) {
    const kind = wasm._ts_tree_cursor_current_node_type_id_wasm(handle);
    flat.kind[at] = kind === ERROR_ID ? errorKind : kind;
    flat.field[at] = wasm._ts_tree_cursor_current_field_id_wasm(handle);
    flat.start[at] = wasm._ts_tree_cursor_start_index_wasm(handle);
    flat.end[at] = wasm._ts_tree_cursor_end_index_wasm(handle);
    flat.parent[at] = parent;
    flat.after[at] = at + 1;
    if (wasm._ts_tree_cursor_goto_first_child_wasm(handle)) parent = at;
    else
      while (!wasm._ts_tree_cursor_goto_next_sibling_wasm(handle) && wasm._ts_tree_cursor_goto_parent_wasm(handle)) {
        flat.after[parent] = at + 1;
        parent = flat.parent[parent] as number;
      }
  }
  wasm._ts_tree_cursor_delete_wasm(handle);
  return flat;
}

/** Never ends between the two halves of a character. */
function chunkAt(text: string, at: number): string {
  const end = at + CHUNK_LENGTH;
  return text.slice(at, end + Number((text.codePointAt(end - 1) ?? 0) > 0xffff));
}

function parse({ grammar, text }: ParseRequest): ParseReply {
  let parser = parsers.get(grammar);
  let names: GrammarNames | undefined;
  try {
    if (!parser) {
      const language = Language.loadSync(new WebAssembly.Module(readFileSync(grammar)));
      parser = new Parser().setLanguage(language);
      names = namesOf(language);
      parsers.set(grammar, parser);
    }
  } catch (error) {
    return { loadError: errorMessage(error) };
  }
  const parsed = parser.parse((at) => chunkAt(text, at)) as Tree;
  const tree = flatten(parsed);
  parsed.delete();
  return { tree, names };
}

parentPort?.postMessage("ready");
parentPort?.on("message", (request: ParseRequest) => {
  const reply = parse(request);
  parentPort?.postMessage(reply, "tree" in reply ? [reply.tree.kind.buffer as ArrayBuffer] : []);
});
