import { isUtf8 } from "node:buffer";
import { Failure } from "../errors/failure.ts";

export type Encoding = "utf-8" | "utf-16le" | "utf-16be" | "windows-1252";

export interface TextFormat {
  encoding: Encoding;
  bom: boolean;
}

const SNIFFED_BYTES = 4096;
// Node 20's TextDecoder reads Windows-1252 as Latin-1, so the 32 bytes where they differ are mapped here.
const WINDOWS_1252_HIGH = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8DŽ\x8F\x90‘’“”•–—˜™š›œ\x9DžŸ";

const SIGNATURES: [start: string, kind: string][] = [
  ["PK\x03\x04", "a zip archive, such as an Excel or Word file"],
  ["\xD0\xCF\x11\xE0", "an old Excel or Word file"],
  ["\x1F\x8B", "gzip-compressed"],
  ["%PDF-", "a PDF"],
  ["\xFF\xFE\0\0", "in UTF-32"],
  ["\0\0\xFE\xFF", "in UTF-32"],
];

const notText = (name: string, kind: string): Failure =>
  new Failure(
    "not_text",
    `${name} is ${kind}; expected text in UTF-8, UTF-16 or Windows-1252.`,
    "Save it as UTF-8 text.",
  );

/** Tells UTF-16 and byte order marks from a file's first bytes. The rest is UTF-8 until a byte says otherwise. */
export function sniffFormat(bytes: Buffer, name: string): TextFormat {
  const head = bytes.subarray(0, SNIFFED_BYTES);
  const start = head.toString("latin1", 0, 8);
  const signature = SIGNATURES.find(([mark]) => start.startsWith(mark));
  if (signature) throw notText(name, signature[1]);
  if (start.startsWith("\xEF\xBB\xBF")) return { encoding: "utf-8", bom: true };
  if (start.startsWith("\xFF\xFE")) return { encoding: "utf-16le", bom: true };
  if (start.startsWith("\xFE\xFF")) return { encoding: "utf-16be", bom: true };
  if (!head.includes(0)) return { encoding: "utf-8", bom: false };

  const zerosAt = (parity: number): number => head.filter((byte, at) => byte === 0 && at % 2 === parity).length;
  const [even, odd] = [zerosAt(0), zerosAt(1)];
  if (odd > head.length / 8 && even < odd / 8) return { encoding: "utf-16le", bom: false };
  if (even > head.length / 8 && odd < even / 8) return { encoding: "utf-16be", bom: false };
  throw notText(name, "binary");
}

export const decodeWindows1252 = (bytes: Buffer): string =>
  bytes.toString("latin1").replace(/[\x80-\x9F]/g, (char) => WINDOWS_1252_HIGH.charAt(char.charCodeAt(0) - 0x80));

/** Decodes a whole file. Line ends are left as they are. */
export function decodeText(bytes: Buffer, name: string): TextFormat & { text: string } {
  const format = sniffFormat(bytes, name);
  if (format.encoding !== "utf-8") return { ...format, text: new TextDecoder(format.encoding).decode(bytes) };
  if (format.bom || isUtf8(bytes)) return { ...format, text: bytes.toString("utf8", format.bom ? 3 : 0) };
  return { encoding: "windows-1252", bom: false, text: decodeWindows1252(bytes) };
}

function encodeWindows1252(text: string): Buffer | undefined {
  const latin1 = text.replace(/[^\0-\xFF]/g, (char) => {
    const at = WINDOWS_1252_HIGH.indexOf(char);
    return at < 0 ? char : String.fromCharCode(0x80 + at);
  });
  return /[^\0-\xFF]/.test(latin1) ? undefined : Buffer.from(latin1, "latin1");
}

/** The way back, for editing a user's file in place. Text that Windows-1252 cannot hold becomes UTF-8. */
export function encodeText(text: string, { encoding, bom }: TextFormat): Buffer {
  if (encoding === "windows-1252") return encodeWindows1252(text) ?? Buffer.from(text);
  const bytes = Buffer.from(bom ? `\uFEFF${text}` : text, encoding === "utf-8" ? "utf8" : "utf16le");
  return encoding === "utf-16be" ? bytes.swap16() : bytes;
}
