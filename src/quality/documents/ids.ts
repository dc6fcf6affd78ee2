export type IdKind = "REQ" | "UC" | "BUG" | "DC";

/** `UC-1`, `UC-01` and `uc_001` are one id. */
export const idKey = (id: string): string =>
  id
    .toUpperCase()
    .replace(/^(REQ|UC|BUG|DC)[-_ ]?/, "$1-")
    .replace(/(?<=-[HML]?)0+(?=\d)/, "");

export const idPattern = (kind: IdKind): string => `${kind}-[HML]?\\d+`;

/** The ids that a text names, with those that `REQ-010/012` and `REQ-001..004` abbreviate. */
export function idsIn(text: string, kind: IdKind): string[] {
  const pattern = new RegExp(`(?<![\\w-])(${idPattern(kind)})((?:/\\d{2,3}\\b)+|(?:\\.\\.|–)(?:${kind}-)?\\d+)?`, "g");
  const ids = [...text.matchAll(pattern)].flatMap(([, id = "", more = ""]) => {
    if (!/^[.–]/.test(more)) return [id, ...more.split("/").flatMap((number) => (number ? `${kind}-${number}` : []))];
    const [first = "", last = ""] = [id, more].map((part) => /\d+$/.exec(part)?.[0]);
    const length = Math.min(Math.max(Number(last) - Number(first) + 1, 1), 200);
    return Array.from({ length }, (_, at) => `${kind}-${String(Number(first) + at).padStart(first.length, "0")}`);
  });
  return [...new Set(ids)];
}

export const namesId = (text: string, kind: IdKind, id: string): boolean =>
  idsIn(text, kind).some((named) => idKey(named) === idKey(id));

/** The bugs that code or a file name mentions, also as in `test_bug_001` or `TestBug001`. */
export const bugKeysIn = (code: string): Set<string> =>
  new Set([...code.matchAll(/(?<!de)bug[-_ ]?[HML]?\d+/gi)].map(([id]) => idKey(id)));
