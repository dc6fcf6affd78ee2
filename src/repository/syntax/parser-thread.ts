import { readFileSync } from "node:fs";
import { parentPort } from "node:worker_threads";
import { Language, Parser, type Tree } from "web-tree-sitter";
import { errorMessage } from "../../base/errors/failure.ts";
import type { FlatTree, GrammarNames, ParseReply, ParseRequest } from "./flat-tree.ts";

const ERROR_ID = 0xffff;
const parsers = new Map<string, Parser>();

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
  const cursor = tree.walk();
  for (let [at, parent] = [0, -1]; at < size; at++) {
    const kind = cursor.nodeTypeId;
    flat.kind[at] = kind === ERROR_ID ? errorKind : kind;
    flat.field[at] = cursor.currentFieldId;
    flat.start[at] = cursor.startIndex;
    flat.end[at] = cursor.endIndex;
    flat.parent[at] = parent;
    flat.after[at] = at + 1;
    if (cursor.gotoFirstChild()) parent = at;
    else
      while (!cursor.gotoNextSibling() && cursor.gotoParent()) {
        flat.after[parent] = at + 1;
        parent = flat.parent[parent] as number;
      }
  }
  cursor.delete();
  return flat;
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
  const parsed = parser.parse(text) as Tree;
  const tree = flatten(parsed);
  parsed.delete();
  return { tree, names };
}

// Standard output carries the protocol, so the parser must print nothing.
await Parser.init({ print: () => {}, printErr: () => {} });
parentPort?.postMessage("ready");
parentPort?.on("message", (request: ParseRequest) => {
  const reply = parse(request);
  parentPort?.postMessage(reply, "tree" in reply ? [reply.tree.kind.buffer as ArrayBuffer] : []);
});
