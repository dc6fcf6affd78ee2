import { blank, PARENTHESES, type Rewrite, rewrite, withoutConditionals } from "./readings.ts";

export const TEST_MACRO =
  "(?:(?:[A-Z]+_)*TEST(?:_F|_P|_IMPL|_CASE(?:_METHOD|_FIXTURE|_TEMPLATE|_SIG)*)?|Test|SCENARIO(?:_METHOD)?)";
const MACRO = String.raw`\b(?:_?[A-Z][A-Z\d_]{2,}|__[a-z_]+)\b`;
const TYPE_WORD = "(?:void|int|char|bool|long|short|double|float|unsigned|size_t|auto)";
const ALWAYS: Rewrite[] = [
  // A test's macro becomes the head of a function.
  [
    new RegExp(String.raw`\b(?=[A-Z])(?<=^[ \t]*)${TEST_MACRO}\s*${PARENTHESES}(?=\s*\{)`, "gm"),
    (head) => `int f()${blank(head.slice(7))}`,
  ],
  // An export macro, as in `class API Cart {`.
  [new RegExp(String.raw`(?<=\b(?:class|struct) )${MACRO}(?:\([^()]*\))?(?= +(?!final)\w+\s*(?:final\s*)?[:{])`, "g")],
  // Code that is switched off.
  [/(?<=^#if 0\b.*\n)(?:(?![ \t]*#[ \t]*(?:if|el|endif)).*\n)*(?=[ \t]*#[ \t]*(?:el|endif))/gm],
  // A macro that stands alone, as `END_TEST` does.
  [/^(?:\w*(?:BEGIN|END)_[A-Z_\d]+|[A-Z_]+_(?:BEGIN|END)|[ \t]*Q_OBJECT)[ \t]*$/gm],
];
// A macro that stands for statements or members, and so needs no semicolon.
const LONE_MACRO = String.raw`\b[A-Z][A-Z\d]*_[A-Z\d_]+(?:${PARENTHESES})?(?=[ \t]*\n\s*[\w}#])`;
export const HAS_LONE_MACRO = new RegExp(String.raw`^[ \t]*${LONE_MACRO}`, "m");
const macroAt = (before: string, after: string): RegExp =>
  new RegExp(`(?=${MACRO})(?<!#.{0,200})${before}${MACRO}${after}`, "gm");
// Other macros show by where they stand. These guesses are made only in a file that does not parse without them.
const GUESSES: Rewrite[] = [
  [new RegExp(String.raw`(?=${MACRO})(?<=^[ \t]+)(?<![,=(|&?]\s*)${LONE_MACRO}`, "gm")],
  [macroAt("^", String.raw`(?:${PARENTHESES})?(?=[ \t]*\n[ \t]*\n)`)],
  // A type as a macro's argument: `va_arg(list, unsigned int)`.
  [
    new RegExp(
      String.raw`\b(?<=\w\(|, )(?:(?:const|unsigned|long) )*(?:${TYPE_WORD}|\w+_t|struct \w+)[ *]*(?=[,)])`,
      "g",
    ),
    (type) => "x".repeat(type.length),
  ],
  // An attribute after a parameter: `(void **state UNUSED)`.
  [macroAt(String.raw`(?<=[(,]\s*(?:\w+[ *]+){2,})(?=\w*_)`, "(?=[,)])")],
  // A return type inside a macro: `PUBLIC(int) add(`.
  [macroAt("^", String.raw`${PARENTHESES}(?= +\w+\()`), (macro) => `int${blank(macro.slice(3))}`],
  // An attribute before a declaration: `API int add(`, `API Cart *open(`.
  [
    macroAt(
      "",
      String.raw`(?:${PARENTHESES})?(?=\s+(?:${TYPE_WORD}|const\s+\w+|static|inline|extern|struct|enum|explicit|virtual|friend|template|typedef|namespace)\b)`,
    ),
  ],
  [macroAt("", String.raw`(?=\s+[\w:]+(?:<[^;{}()]*>)?[\s*&]+[\w:]+ ?[(<])`)],
  // A calling convention: `int WINAPI add(`, `(WINAPI *add)(`.
  [macroAt(String.raw`(?<=\b${TYPE_WORD}[\s*]+|\(\s*)`, String.raw`(?=\s+\w+\(|\s*\*\s*\w+\)\s*\()`)],
  // An attribute after one: `void add() LOCKED(mutex) {`, `int total GUARDED_BY(mutex);`.
  [
    macroAt(
      String.raw`(?<=(?:\)|\bconst|\boverride)\s+|[\w*>]\s+\w+\s+)(?<!#.{0,200}\s*|\b(?:if|for|while|else|return|case|struct|enum|const|static|unsigned)\b[^;{]{0,200})`,
      String.raw`(?:${PARENTHESES})?(?=\s*[;{=])`,
    ),
  ],
];

/** The texts to try for a C or C++ file, the nearest to the original first. */
export function* readings(text: string): Generator<string> {
  const plain = rewrite(text, ALWAYS);
  yield plain;
  const guessed = rewrite(plain, GUESSES);
  if (guessed !== plain) yield guessed;
  if (/^[ \t]*#[ \t]*if/m.test(text)) yield withoutConditionals(guessed);
}
