import { encodeText } from "../../src/base/text/encoding.ts";

const FORMATS = {
  "UTF-8 with a mark": { encoding: "utf-8", bom: true },
  "UTF-16LE": { encoding: "utf-16le", bom: true },
  "UTF-16BE": { encoding: "utf-16be", bom: true },
  "UTF-16LE without a mark": { encoding: "utf-16le", bom: false },
  "Windows-1252": { encoding: "windows-1252", bom: false },
};

/** `[name, bytes]` for each way in which Windows and old Macs save this text. */
export const savedForms = (text) => [
  ["CRLF", Buffer.from(text.replaceAll("\n", "\r\n"))],
  ["CR", Buffer.from(text.replaceAll("\n", "\r"))],
  ...Object.entries(FORMATS).map(([name, format]) => [name, encodeText(text.replaceAll("\n", "\r\n"), format)]),
];
