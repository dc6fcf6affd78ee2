import { derivedId } from "../model/ids.ts";
import type { Span } from "../model/span.ts";
import { MICROSECOND } from "../model/time.ts";

/** Builds the trace of a format that is a flat list of steps: one root, whose children start in file order. */
export class FlatTrace {
  readonly root: Span;
  readonly spans: Span[];

  constructor(traceId: string, name: string, startNs = 0n) {
    const spanId = derivedId(16, traceId);
    this.root = { traceId, spanId, parentId: null, name, startNs, endNs: startNs, status: "UNSET", attributes: {} };
    this.spans = [this.root];
  }

  /** `key` tells the step from the others of its trace. */
  add(key: string | number, name: string, time = 0n): Span {
    const { traceId, spanId: parentId } = this.root;
    const earliest = (this.spans.at(-1) as Span).startNs + MICROSECOND;
    const startNs = time > earliest ? time : earliest;
    const spanId = derivedId(16, traceId, key);
    const span: Span = { traceId, spanId, parentId, name, startNs, endNs: startNs, status: "UNSET", attributes: {} };
    this.spans.push(span);
    this.extend(span, startNs);
    return span;
  }

  /** Notes that a step, and so the root, lasted at least until this time. */
  extend(span: Span, time = 0n): void {
    if (time > span.endNs) span.endNs = time;
    if (time > this.root.endNs) this.root.endNs = time;
  }
}

/** Equal records in one file are separate runs, so each repeat gets an id of its own. */
export function contentIds(): (content: string) => string {
  const repeats = new Map<string, number>();
  return (content) => {
    const id = derivedId(32, content);
    const earlier = repeats.get(id) ?? 0;
    repeats.set(id, earlier + 1);
    return earlier ? derivedId(32, id, earlier) : id;
  };
}
