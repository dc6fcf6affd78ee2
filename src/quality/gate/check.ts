import { plural } from "../../base/text/wording.ts";
import { type Passage, placeOf } from "../documents/document.ts";
import { CATALOG, type CheckId } from "./catalog.ts";

export type Status = "pass" | "fail" | "warn" | "judgement";

export interface Fault {
  text: string;
  file: string;
  line?: number;
}

export interface Check {
  id: CheckId;
  status: Status;
  message: string;
  /** Every fault with its place, where `message` names only the first few. */
  faults: Fault[];
  remedy?: string;
}

const NAMED_FAULTS = 4;

export const faultAt = (passage: Passage, text: string): Fault => ({ text, ...placeOf(passage) });

/** A fault if the condition does not hold. */
export const unless = (holds: unknown, file: string, text: string): Fault[] => (holds ? [] : [{ text, file }]);

export const fails = (checks: readonly Check[]): boolean => checks.some(({ status }) => status === "fail");

/** Passes when there are no faults. `remedy` says what to do about them. */
export function check(id: CheckId, faults: Fault[], remedy: string, status: "fail" | "warn" = "fail"): Check {
  if (faults.length === 0) return { id, status: "pass", message: CATALOG[id][0], faults };
  const named = faults.slice(0, NAMED_FAULTS).map(({ text }) => text);
  if (faults.length > NAMED_FAULTS) named.push(`and ${faults.length - NAMED_FAULTS} more`);
  return { id, status, message: `${named.join("; ")}. ${remedy}`, faults, remedy };
}

/** The first check if it fails, and otherwise the second, which may warn. */
export const orElse = (first: Check, second: Check): Check => (first.status === "pass" ? second : first);

export function atLeast(needed: number, found: number, file: string, noun: string, nouns?: string): Fault[] {
  return unless(found >= needed, file, `Found ${plural(found, noun, nouns)}, where ${needed} are needed`);
}

/** What no program can decide. `counted` gives the judge what a program could find out. */
export const judgement = (id: CheckId, counted = ""): Check => ({
  id,
  status: "judgement",
  message: `Yours to judge: ${CATALOG[id][0]} ${counted}`.trim(),
  faults: [],
});

export function repeatedIds(entries: readonly (Passage & { id: string; key: string })[]): Fault[] {
  const firsts = new Map(entries.toReversed().map((entry) => [entry.key, entry]));
  return entries
    .filter((entry) => firsts.get(entry.key) !== entry)
    .map((entry) => faultAt(entry, `${entry.id} is defined twice`));
}
