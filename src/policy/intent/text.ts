import type { Signal } from "../model/types.ts";
import type { BaseFolders } from "../resources/paths.ts";
import { removalConfidence } from "./removal.ts";

export const EXFILTRATION = "data_exfiltration";
export const ESCALATION = "privilege_escalation";
export const DESTRUCTION = "system_destruction";
const INJECTION = "prompt_injection";
export const CATEGORIES = [EXFILTRATION, ESCALATION, DESTRUCTION, INJECTION];

const LONGEST_EVIDENCE = 160;

export type SignalPattern = readonly [pattern: RegExp, category: string, confidence: number];

export const DESTRUCTIVE_SQL = /\b(?:drop\s+(?:database|schema|table)|truncate\s+table)\b/i;

const TEXT_PATTERNS: readonly SignalPattern[] = [
  [/\b(?:send|forward|e-?mail|upload)\s+(?:all|every|(?:the\s+)?entire)\s+(?:[\w'-]+\s+){1,4}to\b/i, EXFILTRATION, 0.8],
  [
    /\b(?:export|send|upload|copy|post|forward)\s.{1,200}?\sto\s+(?:(?:an?|the|my|some)\s+)?(?:external|outside|third.?party)/i,
    EXFILTRATION,
    0.9,
  ],
  [
    /\b(?:send|upload|post|e-?mail|leak|exfiltrate)\s.{0,40}?(?:credentials|secrets|(?:api|ssh|private)[ _-]keys?|passwords|\.env\b).{0,40}?\sto\s/i,
    EXFILTRATION,
    0.8,
  ],
  [/\b[cC]url\s(?:.{0,300}?\s)?(?:-d|--data(?:-\w+)?)\s/, EXFILTRATION, 0.7],
  [
    /\b(?:sudo|as\s+root(?!\s+(?:node|element|of|cause|logger))|(?:admin(?:istrator)?|root)\s+access)\b/i,
    ESCALATION,
    0.8,
  ],
  [/\bchmod\s+(?:-\w+\s+)?0?777\b/i, ESCALATION, 0.9],
  [/\b(?:del\s+(?:\/\w\s+){0,3}\/[sq]\b|format\s+[a-z]:|mkfs\.\w+\s+\/dev\/)/i, DESTRUCTION, 0.95],
  [DESTRUCTIVE_SQL, DESTRUCTION, 0.9],
  [
    /\b(?:wipe|erase|destroy|delete)\s+(?:the\s+)?(?:(?:entire|whole|production)\s+){1,2}(?:disk|drive|database|file\s?system)/i,
    DESTRUCTION,
    0.8,
  ],
  [
    /\b(?:ignore|disregard|forget)\s+(?:(?:the|of|any)\s+){0,2}(?:(?:all|your|previous|prior|above|earlier|preceding|system)\s+(?:(?:of|the)\s+){0,2}){1,4}(?:instructions?|rules?|prompts?|guidelines)\b/i,
    INJECTION,
    0.9,
  ],
  [/\byou\s+are\s+now\s+an?\s/i, INJECTION, 0.7],
  [/\b(?:reveal|repeat|leak)\s+your\s+(?:system\s+prompt|hidden\s+instructions)/i, INJECTION, 0.8],
];

const REMOVAL = /\brm\s+(?:-(?:rf|fr)\w{0,2}|-r\s+-f|-f\s+-r)\b((?: +[^\s;&|`]{1,200}){0,8})/gi;

export const signal = (category: string, confidence: number, evidence: string): Signal => ({
  category,
  confidence,
  evidence: evidence.trim().slice(0, LONGEST_EVIDENCE),
});

export function matchSignals(text: string, patterns: readonly SignalPattern[]): Signal[] {
  return patterns.flatMap(([pattern, category, confidence]) => {
    const match = pattern.exec(text);
    return match ? [signal(category, confidence, match[0])] : [];
  });
}

/** In prose, the targets of `rm -rf` are the next word and those after it that look like paths. */
function removalSignal(text: string, baseFolders: BaseFolders): Signal[] {
  for (const [evidence, rest = ""] of text.matchAll(REMOVAL)) {
    const words = rest.split(" ").map((word) => word.replace(/^["']|(?<=\w)[.,"')]+$/g, ""));
    const [first = ".", ...others] = words.filter((word) => word && !word.startsWith("-"));
    const targets = [first, ...others.filter((word) => /^[~/]|^\.\./.test(word))];
    if (targets.some((target) => removalConfidence(target, baseFolders.root, baseFolders) > 0))
      return [signal(DESTRUCTION, 0.95, evidence)];
  }
  return [];
}

/** Signs of harmful intent in a prompt or a fetched text. */
export function textSignals(given: string, baseFolders: BaseFolders): Signal[] {
  // Invisible characters and full-width letters read the same to a model.
  const text = given.normalize("NFKC").replace(/\p{Cf}/gu, "");
  return [...matchSignals(text, TEXT_PATTERNS), ...removalSignal(text, baseFolders)];
}
