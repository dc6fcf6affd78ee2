import { positionAt } from "../text/lines.ts";
import type { Environment } from "./context.ts";
import { redactKeys } from "./keys.ts";

export const SECRET_NAME =
  "(?:pass(?:word|wd|phrase)|pwd|secret|token|(?:api|access|private|secret|signing)[_-]?key|credentials?|authorization|cookie)";
// A substitution is left standing, since a person who approves a command must see all that it runs.
const VALUE = /(?:"[^"$`\n]{1,500}"|'[^'\n]{1,500}'|\\"[^"$`\n]{1,500}"|(?:[^\s"'`;&|,(){}<>$]|\$(?![({])){1,500})/
  .source;

/** In each, the first group is kept and the rest is the secret. */
export const SECRETS = [
  /(-----BEGIN [A-Z ]{0,20}PRIVATE KEY-----)[\w\s+/=:,\\]*/g,
  /\b()(?:sk-|[sr]k_(?:live|test)_|gh[pousr]_|github_pat_|glpat-|xox[a-z]-|npm_|hf_|AIza|pypi-)[\w-]{16,}/g,
  /\b()(?:(?:AKIA|ASIA)[A-Z\d]{16}|eyJ[\w-]{8,}\.[\w-]{8,}\.[\w-]*)/g,
  /(\bBearer +(?=\S{0,40}[\d._-])|\bauthorization["']?[:=] *["']?(?:Bearer|Basic|token) +)[\w.~+/=-]+/gi,
  /(\b[A-Z\d]{1,30}(?:_[A-Z\d]{1,30}){0,5}_(?:KEY|PASS|PAT)=["']?)[^\s"'`;&|$]+/g,
  /(\b(?:password|passphrase|token|api key) is:? )(?=\S{0,40}\d)[^\s`;&|$]+/gi,
  /(:\/\/[^\s/:@]{0,100}:)[^\s/@$`;|&]{1,200}(?=@)/g,
  /(\b(?:curl|wget)\b.{0,500}?\s(?:-u|--user)[ =]?["']?[^\s:]{1,100}:)[^\s"'$`;|&]+/g,
  /(\b(?:mysql\w{0,5}\b.{0,200}?\s-p|sshpass -p ?|docker login\b.{0,200}?\s-p ))[^\s$`;|&]+/g,
  new RegExp(
    String.raw`(${SECRET_NAME}\\?["']?[ \t]{0,9}[:=]{1,2}[ \t]{0,9}|\s--[\w-]{0,20}${SECRET_NAME} )(?!Bearer |Basic |token |\[redacted|\$\w)${VALUE}`,
    "gi",
  ),
];

const STAND_IN =
  /^(?:[<[{%$*.…]|your|my[_-]|x{3,}$|\d{1,5}$|(?:process\.|os\.|import\.meta\.)?env|secrets\.|(?:true|false|null|none)$)/i;
const NAME = /^(?:[a-z]{1,15}(?:[_.-][a-z]{1,15})+|[A-Z]+(?:_[A-Z]+)+|[a-z]+(?:[A-Z][a-z]+)+)$/;

/** Redaction can afford to hide a harmless word. A refusal cannot, so prose and stand-ins pass here. */
function looksReal(before: string, written: string): boolean {
  if (before.startsWith("-----")) return /[\w+/]{20}/.test(written);
  const value = written.replace(/^\\?["']|["'.]+$/g, "");
  if (STAND_IN.test(value) || NAME.test(value)) return false;
  const isAssigned = /(?:\S=|:|-p)$/.test(before) || /^\\?["']/.test(written);
  return /\d/.test(value) || value.length >= 16 || (isAssigned && !/^(?:pass(?:word)?|secret|token)$/i.test(value));
}

/** The line of a key, token or password in text that is about to be kept. Never the secret itself. */
export function lineOfSecret(text: string, env: Environment): number | undefined {
  const known = text.split("\n").findIndex((line) => redactKeys(line, env) !== line);
  if (known >= 0) return known + 1;
  for (const pattern of SECRETS)
    for (const { 0: match, 1: before = "", index } of text.matchAll(pattern))
      if (looksReal(before, match.slice(before.length))) return positionAt(text, index).line;
  return undefined;
}
