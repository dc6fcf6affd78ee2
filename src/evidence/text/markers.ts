// Control characters that a line's text holds beside the page's own, which never include any.

/** Where the page leaves it open whether a space stands. */
export const MAYBE_SPACE = "\x01";
/** A hyphen at a line's end, which may or may not belong to the word. */
export const BREAK_HYPHEN = "\x02";
/** A space between the thousands of one number. */
export const GROUP_SPACE = "\x05";
/** Around what a person leaves out of a quotation: a footnote mark, a bullet, a line number. */
export const ASIDE_START = "\x03";
export const ASIDE_END = "\x04";

/** A line's text as a person or a model reads it. */
export const plainText = (text: string): string =>
  text
    .replaceAll(MAYBE_SPACE, " ")
    .replaceAll(GROUP_SPACE, " ")
    .replaceAll(BREAK_HYPHEN, "-")
    .replaceAll(ASIDE_START, "")
    .replaceAll(ASIDE_END, "");
