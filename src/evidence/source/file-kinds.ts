import { open } from "node:fs/promises";
import { Failure } from "../../base/errors/failure.ts";
import { fileSize } from "../../base/text/read.ts";
import { encrypted, MAX_SOURCE_BYTES, tooLarge } from "../pdf/file.ts";

export type OfficeKind = "docx" | "doc" | "rtf" | "odt";
export type Kind = "pdf" | "html" | OfficeKind;

const SNIFFED_BYTES = 16_384;
const ENCRYPTED_PACKAGE = Buffer.from("EncryptedPackage", "utf16le");

/** The first and the last bytes of a file. An archive lists its members at the end. */
async function endsOf(path: string, size: number): Promise<Buffer> {
  const file = await open(path);
  try {
    const length = Math.min(size, SNIFFED_BYTES);
    const reads = [0, size - length].map((position) => file.read(Buffer.alloc(length), 0, length, position));
    return Buffer.concat((await Promise.all(reads)).map(({ buffer }) => buffer));
  } finally {
    await file.close();
  }
}

/** Tells a source's kind from its bytes, since a `.doc` is often RTF and a failed download often HTML. */
export async function kindOf(path: string, name: string): Promise<Kind> {
  const size = fileSize(path, name);
  if (size > MAX_SOURCE_BYTES) throw tooLarge(name);
  const ends = await endsOf(path, size);
  const head = ends.toString("latin1", 0, 1024);
  const isMarkup = /^\W*<(?:!doctype html|html|head|body|meta)/i.test(head.replaceAll("\0", ""));

  if (head.startsWith("PK\x03\x04")) {
    if (head.includes("opendocument.text")) return "odt";
    if (ends.includes("word/") || /\.docx$/i.test(name)) return "docx";
  } else if (head.startsWith("\xD0\xCF\x11\xE0")) {
    if (ends.includes(ENCRYPTED_PACKAGE)) throw encrypted(name);
    return "doc";
  } else if (/^\W*\{\\rtf/.test(head)) return "rtf";
  else if ((size > 0 && /\.x?html?$/i.test(name)) || (isMarkup && !/\.pdf$/i.test(name))) return "html";
  else if (head.includes("%PDF-")) return "pdf";

  const isPointer = head.startsWith("version https://git-lfs");
  const found = size === 0 ? "empty" : isPointer ? "a Git LFS pointer" : isMarkup ? "an HTML page" : "of another kind";
  const hint = isPointer ? "Run: git lfs pull" : "Download it again, or export it as a PDF.";
  throw new Failure("unsupported_source", `${name} is ${found}; expected a PDF, Word, RTF, ODT or HTML file.`, hint);
}
