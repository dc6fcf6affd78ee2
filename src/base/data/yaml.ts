import { isMap, isNode, isScalar, LineCounter, parseDocument } from "yaml";
import { errorMessage, Failure } from "../errors/failure.ts";

export interface YamlDocument {
  value: unknown;
  /** The line of the key or item at a path, or of its nearest ancestor that exists. */
  lineOf(path: readonly PropertyKey[]): number;
}

const narrowInteger = (_key: unknown, value: unknown): unknown =>
  typeof value === "bigint" && Number.isSafeInteger(Number(value)) ? Number(value) : value;

/** Parses YAML, and so JSON too. Integers beyond 2^53 become bigints. */
export function parseYaml(text: string, name: string): YamlDocument {
  const lineCounter = new LineCounter();
  const document = parseDocument(text, { lineCounter, prettyErrors: false, merge: true, intAsBigInt: true });
  const [fault] = document.errors;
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
