import { stringEnd } from "./json.ts";

export type JsonPath = readonly (string | number)[];

/** Whether to hand out the members of the container at this path one by one, in place of the container. */
export type SplitRule = (path: JsonPath, container: "array" | "object") => boolean;

/** The text of one value, or of the place where the frame around the values is broken. */
export interface JsonPiece {
  line: number;
  path: JsonPath;
  text: string;
  fault?: string;
}

interface OpenContainer {
  closer: "]" | "}";
  position: string | number;
  expects: "key" | ":" | "value" | ",";
  empty: boolean;
}

/**
 * Cuts a stream of JSON text into values without parsing them, so that JSON.parse does the parsing and a
 * document larger than memory can be read. Streaming parsers build each value in JavaScript, many times slower.
 */
export class JsonSplitter {
  readonly #split: SplitRule;
  readonly #open: OpenContainer[] = [];
  #text = "";
  #retryAt = 0;
  #broken = false;
  line = 1;

  constructor(split: SplitRule) {
    this.#split = split;
  }

  get heldLength(): number {
    return this.#text.length;
  }

  /** The values that this text completes. Nothing follows a piece with a `fault`. */
  push(more: string, last: boolean): JsonPiece[] {
    if (this.#broken) return [];
    this.#text += more;
    // Doubling keeps the rescans of one long value linear.
    if (!last && this.#text.length < this.#retryAt) return [];
    const pieces: JsonPiece[] = [];
    const text = this.#text;
    let at = 0;
    let newline = text.indexOf("\n");
    while (!this.#broken) {
      while (text.charCodeAt(at) <= 0x20) at++;
      for (; newline >= 0 && newline < at; newline = text.indexOf("\n", newline + 1)) this.line++;
      const next = at < text.length ? this.#step(text, at, last, pieces) : undefined;
      if (next === undefined) break;
      at = next;
    }
    this.#text = text.slice(at);
    this.#retryAt = this.#text.length * 2;
    const unclosed = this.#open.at(-1);
    if (last && unclosed && !this.#broken && !pieces.at(-1)?.fault)
      this.#fail(pieces, `"${unclosed.closer}"`, "the end of the file");
    return pieces;
  }

  /** Takes one token or value and returns where it ends, or undefined if more text is needed. */
  #step(text: string, at: number, last: boolean, pieces: JsonPiece[]): number | undefined {
    const char = text.charAt(at);
    const parent = this.#open.at(-1);
    if (parent && char === parent.closer && (parent.expects === "," || parent.empty)) {
      this.#open.pop();
      return at + 1;
    }
    if (parent?.expects === "," || parent?.expects === ":") {
      if (char !== parent.expects) return this.#fail(pieces, `"${parent.expects}"`, JSON.stringify(char));
      if (typeof parent.position === "number") parent.position++;
      parent.expects = char === "," && parent.closer === "}" ? "key" : "value";
      return at + 1;
    }
    if (parent?.expects === "key") return this.#takeKey(parent, text, at, last, pieces);
    if (",:]}".includes(char)) return this.#fail(pieces, "a value", JSON.stringify(char));

    const path = this.#open.map(({ position }) => position);
    const opens = (char === "[" || char === "{") && this.#split(path, char === "[" ? "array" : "object");
    const end = opens ? at + 1 : (valueEnd(text, at) ?? (last ? text.length : undefined));
    if (end === undefined) return undefined;
    if (parent) Object.assign(parent, { expects: ",", empty: false });
    if (!opens) pieces.push({ line: this.line, path, text: text.slice(at, end) });
    else if (char === "[") this.#open.push({ closer: "]", position: 0, expects: "value", empty: true });
    else this.#open.push({ closer: "}", position: "", expects: "key", empty: true });
    return end;
  }

  #takeKey(parent: OpenContainer, text: string, at: number, last: boolean, pieces: JsonPiece[]): number | undefined {
    const end = valueEnd(text, at);
    if (end === undefined && !last) return undefined;
    try {
      const key: unknown = JSON.parse(text.slice(at, end));
      if (typeof key !== "string") throw new TypeError();
      Object.assign(parent, { position: key, expects: ":", empty: false });
      return end ?? text.length;
    } catch {
      return this.#fail(pieces, "a quoted key", JSON.stringify(text.slice(at, at + 20)));
    }
  }

  #fail(pieces: JsonPiece[], expected: string, got: string): undefined {
    this.#broken = true;
    pieces.push({ line: this.line, path: [], text: "", fault: `expected ${expected}, got ${got}` });
    return undefined;
  }
}

const SCALAR_END = /[\s,\]}]/g;

function valueEnd(text: string, start: number): number | undefined {
  if (!'"[{'.includes(text.charAt(start))) {
    SCALAR_END.lastIndex = start;
    return SCALAR_END.exec(text)?.index;
  }
  let depth = 0;
  for (let at = start; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code === 0x22) at = stringEnd(text, at);
    else if (code === 0x5b || code === 0x7b) depth++;
    else if (code === 0x5d || code === 0x7d) depth--;
    if (depth === 0 && at < text.length) return at + 1;
  }
  return undefined;
}
