import { isAscii, isUtf8 } from "node:buffer";
import { open } from "node:fs/promises";
import { pipeline, type Readable } from "node:stream";
import { createGunzip } from "node:zlib";
import { errorCode, errorMessage, Failure, toFailure } from "../errors/failure.ts";
import { assertWindows1252 } from "./code-page.ts";
import { decodeWindows1252, sniffFormat } from "./encoding.ts";
import { fileSize } from "./read.ts";

const CHUNK_BYTES = 1 << 18;

/** A file's bytes, unpacked if it is gzip. */
export async function* streamBytes(path: string, name: string): AsyncGenerator<Buffer> {
  fileSize(path, name);
  try {
    const file = await open(path);
    const { buffer: magic } = await file.read(Buffer.alloc(2), 0, 2, 0);
    let stream: Readable = file.createReadStream({ start: 0, highWaterMark: CHUNK_BYTES });
    // The callback has nothing to do: a fault also surfaces in the iteration below.
    if (magic.readUInt16BE() === 0x1f8b) stream = pipeline(stream, createGunzip({ chunkSize: CHUNK_BYTES }), () => {});
    yield* stream;
  } catch (error) {
    if (errorCode(error)?.startsWith("Z_"))
      throw new Failure("bad_gzip", `${name} is a damaged or cut-off gzip file: ${errorMessage(error)}.`);
    throw toFailure(error, name);
  }
}

/** How many bytes at the end belong to a UTF-8 character that the next chunk completes. */
function unfinishedBytes(bytes: Buffer): number {
  for (let back = 1; back <= Math.min(3, bytes.length); back++) {
    const byte = bytes[bytes.length - back] as number;
    if (byte < 0x80) return 0;
    if (byte >= 0xc0) return back < (byte >= 0xf0 ? 4 : byte >= 0xe0 ? 3 : 2) ? back : 0;
  }
  return 0;
}

type Decoder = (chunk: Buffer, last: boolean) => string;

/** UTF-8 or Windows-1252: the first chunk that is not plain ASCII decides. */
function eightBitDecoder(name: string, marked: boolean): Decoder {
  let utf8: boolean | undefined = marked || undefined;
  let held: Buffer = Buffer.alloc(0);
  let offset = 0;
  return (chunk, last) => {
    const joined = held.length ? Buffer.concat([held, chunk]) : chunk;
    const bytes = joined.subarray(0, joined.length - (last ? 0 : unfinishedBytes(joined)));
    const skipped = marked && offset === 0 ? 3 : 0;
    held = joined.subarray(bytes.length);
    offset += bytes.length;
    if (isAscii(bytes)) return bytes.toString("latin1");
    utf8 ??= isUtf8(bytes);
    if (!utf8) {
      assertWindows1252(bytes, name, offset === bytes.length);
      return decodeWindows1252(bytes);
    }
    // A file cut off inside a character is left to its format's reader, which can name the line.
    if (last || isUtf8(bytes)) return bytes.toString("utf8", skipped);
    const where = `between bytes ${offset - bytes.length} and ${offset}`;
    throw new Failure(
      "mixed_encoding",
      `${name} starts as UTF-8 but has another encoding ${where}.`,
      "Save it as UTF-8.",
    );
  };
}

function decoderFor(head: Buffer, name: string): Decoder {
  const { encoding, bom } = sniffFormat(head, name);
  if (encoding === "utf-8") return eightBitDecoder(name, bom);
  const decoder = new TextDecoder(encoding);
  return (chunk, last) => decoder.decode(chunk, { stream: !last });
}

/** A file's text in pieces, in any encoding that `decodeText` takes. Line ends are left as they are. */
export async function* streamText(path: string, name: string): AsyncGenerator<string> {
  let decode: Decoder | undefined;
  for await (const chunk of streamBytes(path, name)) {
    decode ??= decoderFor(chunk, name);
    yield decode(chunk, false);
  }
  const rest = decode?.(Buffer.alloc(0), true);
  if (rest) yield rest;
}
