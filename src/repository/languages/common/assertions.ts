// Assertion libraries differ in spelling far more than in meaning, so all languages share these readings.
// Each takes operands that the syntax tree has already cut out, and answers "value" when in doubt.

/** How much an assertion proves. */
export type Strength =
  | "value"
  /** Fails whenever it is reached. */
  | "failure"
  | "tautology"
  /** Compares a variable with itself, which is a real test of an equality method. */
  | "reflexive"
  | "existence"
  | "presence"
  /** Expects an error and names no type. */
  | "any_error"
  /** Expects the root of all exception types. */
  | "blanket_error"
  | "validator_error";

const STRING = /"(?:[^"\\$]|\\.)*"|'(?:[^'\\]|\\.)*'/g;
const LITERAL = /^(true|false|null|none|nil|undefined|-?[\d._]+|""|\[\]|\{\})$/i;
const NOTHING = /^(null|none|nil|undefined)$/i;
const ARGUMENT_NAME = /^(expected|actual|condition)(:| =) /;
const PATH = /^[\w$]+(\.[\w$]+)*$/;
// That an error exists is an outcome, and not a mere value.
const NAMES_ERROR = /err|exception|exc\b|fail|panic|recover|thrown|caught|^[er]$/i;
const BUILT_IN_TYPE = /^(list|dict|str|tuple|set|object|Array|Object|Function)$/;
export const BLANKET_TYPE = /^(\w+\.)*(Exception|BaseException|Throwable)(\.class)?$/;
const VALIDATOR_TYPE = /\b(Validation(Error|Exception)|ZodError|ConstraintViolationException|DecodingFailure)\b/;
const SIZE = String.raw`(?:len\(.*\)|.*\.(?:length|size|len)(?:\(\))?)`;
const CONDITIONS: readonly [RegExp, Strength][] = [
  [new RegExp(`^${SIZE} >= 0$`), "tautology"],
  [/^(.+?) (?:is not|!==?|ne) (?:None|null|nil|undefined)$/, "existence"],
  [/^([^!].*)\.(?:is_some\(\)|isDefined|isPresent\(\))$/, "existence"],
  [/^(?:hasattr|callable)\(.*\)$|^typeof \S+ ===? ["'](?:function|object)["']$|^Array\.isArray\(.*\)$/, "existence"],
  [new RegExp(`^${SIZE} (?:> 0|>= 1|!==? 0)$`), "presence"],
  [/^!.*\.(?:isEmpty|is_empty)(?:\(\))?$|^[^!].*\.nonEmpty$/, "presence"],
  [/^[^!].*\.(?:containsKey|contains_key|hasOwnProperty)\([^()]*\)$/, "presence"],
  [/^["'][\w-]+["'] in \S+\.(?:keys|json)\(\)$/, "presence"],
  [/\.(?:is_err\(\)|isFailure|isLeft)$/, "any_error"],
];

const blanked = (text: string): string => text.replace(STRING, '""');
const isLiteral = (text: string): boolean => LITERAL.test(blanked(text));
const isConstant = (text: string): boolean =>
  text !== "" &&
  /^(?:true|false|True|False|TRUE|FALSE|null|None|nil|undefined|not|is|[\d\s.,"+*/%<>=!()[\]-])+$/.test(blanked(text));
const existence = (subject: string): Strength => (NAMES_ERROR.test(subject) ? "value" : "existence");

export function strengthOfEquality(left: string, right: string): Strength {
  if (isLiteral(left) && isLiteral(right)) return left === right ? "tautology" : "failure";
  if (isConstant(left) && isConstant(right)) return "tautology";
  if (left === right && PATH.test(left)) return "reflexive";
  if (/^true$/i.test(right)) return strengthOfCondition(left);
  return left.startsWith("typeof ") && /^["'](function|object)["']$/.test(right) ? "existence" : "value";
}

/** The strength of asserting that an expression is true. */
export function strengthOfCondition(source: string): Strength {
  const text = source.replace(/\s+/g, " ").replace(/^\(([^()]*)\)$/, "$1");
  if (text.length > 300) return "value";
  if (/^(false|0|none|null)$/i.test(text)) return "failure";
  if (/^(true) (or|\|\|) | (or|\|\|) true$/i.test(text)) return "tautology";
  const [, left, right] = /^(\S+) (?:===?|is) (\S+)$/.exec(text) ?? [];
  if (left && right) return strengthOfEquality(left, right);
  if (isConstant(text)) return "tautology";
  if (/^not | (and|or|&&|\|\|) /.test(text)) return "value";
  if (BUILT_IN_TYPE.test(/^isinstance\(.*, (\w+)\)$/.exec(text)?.[1] ?? "")) return "existence";
  for (const [pattern, strength] of CONDITIONS) {
    const match = pattern.exec(text);
    if (match) return strength === "existence" ? existence(match[1] ?? "") : strength;
  }
  return "value";
}

/** The strength of expecting an exception. It is `narrowed` if its message or its fields are checked too. */
export function strengthOfRaising(type: string | undefined, narrowed: boolean): Strength {
  if (narrowed) return "value";
  if (!type || type === "Error") return "any_error";
  if (type.split(/[\s(),|]+/).some((one) => BLANKET_TYPE.test(one))) return "blanket_error";
  return VALIDATOR_TYPE.test(type) ? "validator_error" : "value";
}

/** The strength of an xUnit call such as `assertEquals`, `assert_eq!` or `require.NotNil`. */
export function strengthOfAssertion(name: string, written: () => string[]): Strength {
  const operands = (): string[] => written().map((text) => text.replace(ARGUMENT_NAME, ""));
  const verb = name.toLowerCase().replace(/^(debug_)?assert_?|_/g, "");
  // JUnit 4 puts the message first.
  const subject = (): string =>
    operands().find((text, at, all) => blanked(text) !== '""' || at === all.length - 1) ?? "";
  if (/^(fail|failnow|unreachable)$/.test(verb)) return "failure";
  if (/^(|true|ok|istrue)$/.test(verb)) return strengthOfCondition(subject());
  if (/^(is)?false$/.test(verb)) {
    const text = subject();
    return isLiteral(text)
      ? strengthOfEquality(text.toLowerCase(), "false")
      : /empty\(\)$/i.test(text)
        ? "presence"
        : "value";
  }
  if (/^((deep)?(strict)?equals?|eq|same|is)$/.test(verb)) {
    const [left = "", right = "", ...rest] = operands();
    return rest.every(isLiteral) ? strengthOfEquality(left, right) : "value";
  }
  if (/^((is)?not(null|none|nil)|isdefined|exists|hasattr)$/.test(verb)) return existence(subject());
  if (/^(is)?(null|none|nil)$/.test(verb) && NOTHING.test(subject())) return "tautology";
  if (verb === "isinstance") return BUILT_IN_TYPE.test(operands()[1] ?? "") ? "existence" : "value";
  return /^(is)?notempty$/.test(verb) ? "presence" : "value";
}

/** The strength of a fluent assertion. `matcher` is what follows the subject, as in `.not.toBe(null)`. */
export function strengthOfMatcher(subject: string, matcher: string): Strength {
  const [, words = "", operand = ""] = /^([\w\s.]*)(?:\((.*)\))?$/s.exec(matcher.trim()) ?? [];
  const verb = words
    .replace(/[\s.]/g, "")
    .toLowerCase()
    .replace(/to|should|must|resolves|be|have|^is/g, "");
  const expected = operand.trim();
  if (/^(|(strict|deep)?equal|eql?)$/.test(verb) && expected) return strengthOfEquality(subject, expected);
  if (/^(true|truthy|ok)$/.test(verb) && !expected) return strengthOfCondition(subject);
  if (/^(rejects)?throw(error)?$/.test(verb)) return strengthOfRaising(expected, false);
  if (/^(null|nil)$/.test(verb) && NOTHING.test(subject)) return "tautology";
  const deniesNothing = /^not(equal)?$/.test(verb) && NOTHING.test(expected);
  if (deniesNothing || (/^(defined|exist|present|not(null|nil|undefined))$/.test(verb) && !expected))
    return isConstant(subject) ? "tautology" : existence(subject);
  if (verb === "instanceof" && BUILT_IN_TYPE.test(expected)) return "existence";
  if (/^(property|containskey)$/.test(verb) && blanked(expected) === '""') return "presence";
  if (verb === "notempty" && !expected) return "presence";
  const comparison = { greaterthan: ">", greaterthanorequal: ">=" }[verb];
  return comparison ? strengthOfCondition(`${subject} ${comparison} ${expected}`) : "value";
}

/** True for a name that says "assertion" in any library, or in a project's own helper. */
export const soundsLikeAssertion = (name: string): boolean =>
  /[aA]ssert(?!ion(Failed)?Error)|^_?(expect|verify|should|must_?(be|not|have|equal|fail|match))|^(and|to)Expect/.test(
    name,
  );
