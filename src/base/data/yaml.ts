import { type Document, isMap, isNode, isScalar, LineCounter, parseDocument, visit } from "yaml";
import { errorMessage, Failure } from "../errors/failure.ts";

export interface YamlDocument {
  value: unknown;
  /** The line of the key or item at a path, or of its nearest ancestor that exists. */
  lineOf(path: readonly PropertyKey[]): number;
}

const narrowInteger = (_key: unknown, value: unknown): unknown =>
  typeof value === "bigint" && Number.isSafeInteger(Number(value)) ? Number(value) : value;

const NO_BREAK_SPACE_AS_SYNTAX = /^-?\xA0|^[\w-]+:\xA0/;

/** What copying from a page or a chat leaves behind. YAML takes a no-break space for text, and so misreads in silence. */
function pastingFault(text: string, document: Document): { pos: [number]; message: string } | undefined {
  if (text.startsWith("```")) return { pos: [0], message: "it is inside a Markdown code fence; remove that" };
  let offset: number | undefined;
  if (text.includes("\xA0"))
    visit(document, {
      Scalar(_key, { type, source = "", range }) {
        if (type === "PLAIN" && NO_BREAK_SPACE_AS_SYNTAX.test(source)) offset ??= range?.[0];
      },
    });
  const message = "a no-break space stands where a space belongs; retype it, or quote the text";
  return offset === undefined ? undefined : { pos: [offset], message };
}

/** Parses YAML, and so JSON too. Integers beyond 2^53 become bigints. */
export function parseYaml(text: string, name: string): YamlDocument {
  const lineCounter = new LineCounter();
  const document = parseDocument(text, { lineCounter, prettyErrors: false, merge: true, intAsBigInt: true });
  const fault = pastingFault(text, document) ?? document.errors[0];
  if (fault) {
    const { line, col } = lineCounter.linePos(fault.pos[0]);
    throw new Failure("bad_yaml", `${name}:${line}:${col}: invalid YAML: ${fault.message}.`);
  }

  function lineOf(path: readonly PropertyKey[]): number {
    if (path.length === 0) return 1;
    const parent = document.getIn(path.slice(0, -1), true);
    const node = isMap(parent)
      ? parent.items.find(({ key }) => isScalar(key) && String(key.value) === String(path.at(-1)))?.key
      : document.getIn(path, true);
    return isNode(node) && node.range ? lineCounter.linePos(node.range[0]).line : lineOf(path.slice(0, -1));
  }

  try {
    return { value: document.toJS({ reviver: narrowInteger }), lineOf };
  } catch (error) {
    throw new Failure("bad_yaml", `${name}: invalid YAML: ${errorMessage(error)}.`);
  }
}
