import { sha256 } from "../../base/data/sha256.ts";
import { BadRecord } from "./span.ts";
import { isPresent, quoted } from "./values.ts";

const LOWER_HEX = /^[0-9a-f]+$/;
const HEX = /^(?:0x)?([0-9a-f]+)$/i;
// Exactly 8 or 16 bytes. Hex is tried first, since 32 hex digits are valid base64 too.
const BASE64 = /^(?:[\w+/-]{11}=|[\w+/-]{22}==)$/;

/** Lower-case hex for an OpenTelemetry id in any spelling. Any other id is kept as it is. */
export function toId(value: unknown): string | undefined {
  if (value instanceof Uint8Array) return Buffer.from(value).toString("hex") || undefined;
  if (!isPresent(value) || typeof value === "object") return undefined;
  const text = String(value);
  if (LOWER_HEX.test(text)) return text;
  const trimmed = text.trim();
  const hex = trimmed.length >= 15 ? HEX.exec(trimmed)?.[1] : undefined;
  if (hex) return hex.toLowerCase();
  return BASE64.test(trimmed) ? Buffer.from(trimmed, "base64").toString("hex") : trimmed || undefined;
}

export function requireId(value: unknown, what: string): string {
  const id = toId(value);
  if (id === undefined) throw new BadRecord(`expected a ${what}, got ${quoted(value)}`);
  return id;
}

/** Exporters mark a root with an empty, zero or spelled-out null parent. */
export function toParentId(value: unknown): string | null {
  const id = toId(value);
  return id === undefined || /^(?:0{16}|None|null|nan|NaN)$/.test(id) ? null : id;
}

/** An id for a format that has none, the same on every import. */
export const derivedId = (digits: 16 | 32, ...parts: (string | number)[]): string =>
  sha256(parts.join("\0")).slice(0, digits);
