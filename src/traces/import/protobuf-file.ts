import protobuf from "protobufjs";
import { MAX_RECORD_LENGTH } from "../../base/data/record.ts";
import { errorMessage } from "../../base/errors/failure.ts";
import { streamBytes } from "../../base/text/stream.ts";
import { otlpJson } from "../formats/otlp.ts";
import { BadRecord } from "../model/span.ts";
import { decodeMessage } from "../otlp/protobuf.ts";
import type { ImportWriter } from "./writer.ts";

/** The key of a request's only field, `resource_spans`. It is also a line feed. */
const FIELD_KEY = 0x0a;
const LONGEST_FRAME_HEAD = 6;

/** Requests one after another, or each behind a 4-byte length, as the Collector's file exporter writes them. */
export type Framing = "plain" | "prefixed";

export function protobufFraming(head: Buffer): Framing | undefined {
  if (head[0] === 0 && head[4] === FIELD_KEY) return "prefixed";
  // Text has no 0x12, the key of `scope_spans`, and in UTF-16 a zero follows the line feed.
  return head[0] === FIELD_KEY && head[1] !== 0 && head.includes(0x12) ? "plain" : undefined;
}

/** Where the message that starts these bytes begins and ends. */
function frameOf(bytes: Buffer, framing: Framing): [start: number, end: number] {
  if (framing === "prefixed") return [4, 4 + bytes.readUInt32BE()];
  if (bytes[0] !== FIELD_KEY) return [0, Number.POSITIVE_INFINITY];
  const reader = protobuf.Reader.create(Buffer.concat([bytes.subarray(1, LONGEST_FRAME_HEAD), Buffer.alloc(10)]));
  const length = reader.uint32();
  return [0, 1 + reader.pos + length];
}

function decoded(bytes: Buffer) {
  try {
    return decodeMessage("Request", bytes);
  } catch (error) {
    throw new BadRecord(`expected an OTLP message: ${errorMessage(error)}`);
  }
}

/** Reads one message at a time. A rejection's `line` is the number of its message. */
export async function importProtobuf(path: string, framing: Framing, importWriter: ImportWriter): Promise<void> {
  const reader = otlpJson.open(importWriter);
  importWriter.formats.add("otlp-protobuf");
  importWriter.line = 1;
  let held: Buffer[] = [];
  let missing = 0;
  for await (const chunk of streamBytes(path, importWriter.file)) {
    held.push(chunk);
    missing -= chunk.length;
    if (missing > 0) continue;
    let bytes = Buffer.concat(held);
    while (missing <= 0 && bytes.length >= LONGEST_FRAME_HEAD) {
      const [start, end] = frameOf(bytes, framing);
      if (end > MAX_RECORD_LENGTH)
        return importWriter.reject("expected an OTLP message of at most 256 MB; the rest of the file was not read");
      missing = end - bytes.length;
      if (missing > 0) break;
      importWriter.attempt(() => reader.read({ resourceSpans: [], ...decoded(bytes.subarray(start, end)) }));
      bytes = bytes.subarray(end);
      importWriter.line++;
    }
    held = [bytes];
    await importWriter.pause();
  }
  if (held.some(({ length }) => length > 0)) importWriter.reject("the file ends inside an OTLP message");
}
