/** Something in a line of prose that looks like a citation. */
export interface Mention {
  /** As written. */
  cite: string;
  /** Empty for a bare `:189`, which continues an earlier path. */
  path: string;
  ranges: [first: number, last: number][];
  symbol?: string;
  /** Offsets in the line. */
  start: number;
  end: number;
}

const PATH_CHARACTER = String.raw`[\p{L}\p{N}_@.~+$%/\\[\]()…-]`;
const RANGE = String.raw`L?\d+(?: ?[-–] ?L?\d+|\+)?`;
// After ", " a number continues the list only if no word follows it, as one does in "a.py:3, 12 callers".
const RANGES = String.raw`${RANGE}(?:[,/]${RANGE}|, ${RANGE}(?![\d.]* ?[\p{L}%]|\d))*`;
const MENTION = new RegExp(
  String.raw`(?<!${PATH_CHARACTER}|:)(?<path>(?:[A-Za-z]:[\\/])?${PATH_CHARACTER}{0,300})` +
    String.raw`(?:(?::|#(?=L)|(?<=\.\w+)\x60?(?:,| at| on)? \(?lines? )(?<ranges>${RANGES})(?::\d+)?(?![\p{L}\d]|\.\d)` +
    String.raw`|(?<=\.\w+)::?(?<symbol>[A-Za-z_]\w+(?:(?:::|\.)[A-Za-z_]\w*)*)(?![\w/-]))`,
  "gu",
);

/** Brackets belong to a path only in pairs, as in `(admin)/[id]/page.tsx`. */
function withoutOpeners(path: string): string {
  const open: number[] = [];
  const link = path.lastIndexOf("](");
  const rest = link < 0 ? path : path.slice(link + 2);
  for (let at = 0; at < rest.length; at++)
    if ("([".includes(rest.charAt(at))) open.push(at);
    else if (")]".includes(rest.charAt(at))) open.pop();
  return rest.slice((open.at(-1) ?? -1) + 1);
}

function parseRanges(text: string): [number, number][] {
  return text.split(/[,/]/).map((range) => {
    const [first = 0, last = first] = (range.match(/\d+/g) ?? []).map(Number);
    return [first, last];
  });
}

export function lineReferencesIn(line: string): Mention[] {
  if (!/[:#]|line/.test(line)) return [];
  const text = line.replace(/\b[a-z]+:\/\/[^\s`)]+/g, (url) => " ".repeat(url.length));
  return [...text.matchAll(MENTION)].flatMap((match) => {
    const { path: matched = "", ranges, symbol } = match.groups ?? {};
    const path = withoutOpeners(matched);
    const start = match.index + matched.length - path.length;
    const end = match.index + match[0].length;
    if (path === "" && !/[\s`(]/.test(text.charAt(start - 1))) return [];
    const cite = text.slice(start, end).replaceAll("`", "");
    return [
      { cite, path: path.replace(/\\(?=_)/g, ""), ranges: ranges ? parseRanges(ranges) : [], symbol, start, end },
    ];
  });
}
