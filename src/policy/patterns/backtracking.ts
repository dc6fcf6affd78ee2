// A deadline costs more than most decisions do. These bounds say how long a text can be and still need none.

const AFFORDABLE_STEPS = 2e7;
/** The built-in patterns and the shell parser need no deadline up to this length. */
export const ALWAYS_SAFE_LENGTH = 1000;

const countOf = (pattern: RegExp, text: string): number => text.match(pattern)?.length ?? 0;

/** Each repeat multiplies a backtracking search by the text's length, and each choice doubles it. */
export function safeLengthOfPattern(source: string): number {
  const bare = source.replace(/\\.|\[(?:\\.|[^\]\\])*\]|\(\?/gs, "x");
  if (/\)[*+{]/.test(bare)) return -1;
  return (AFFORDABLE_STEPS / 2 ** countOf(/[?|]/g, bare)) ** (1 / (countOf(/[*+{]/g, bare) + 1));
}

export const safeLengthOfGlob = (glob: string): number =>
  glob.includes("(") ? -1 : AFFORDABLE_STEPS ** (1 / Math.max(countOf(/\*+/g, glob), 1));
