import fc from "fast-check";
import { expect, test } from "vitest";
import { fieldReader } from "../../src/evals/dataset/paths.ts";
import { openCheck } from "../../src/evals/evaluators/code.ts";
import { gradeFromPrinted } from "../../src/evals/evaluators/printed-grade.ts";
import { readVerdict } from "../../src/evals/evaluators/verdict.ts";
import { planEvaluators } from "../../src/evals/plan/evaluators.ts";
import { fillTemplate } from "../../src/evals/plan/template.ts";
import { SEEDED } from "../base/reading.ts";

const ERROR = "error";
const PERSON = { type: "object", required: ["mail"], properties: { mail: { type: "string", format: "email" } } };
const CHOICES = { yes: 1, no: 0 };

test.each([
  ["exact_match", {}, "a ", "a", 0],
  ["exact_match", { ignore_case: true }, "É", "é", 1],
  ["exact_match", {}, 1, "1", 1],
  ["exact_match", {}, null, { amount: 100 }, 0],
  ["exact_match", {}, { a: 1, b: 2 }, { b: 2, a: 1 }, 1],
  ["contains", {}, "", "Paris", 0],
  ["contains", {}, "a b", ["b", "c"], 0],
  ["contains", {}, "anything", "", ERROR],
  ["regex", { value: "(?i)^no\\b" }, "No, sorry", undefined, 1],
  ["regex", {}, "a", "(", ERROR],
  ["regex", { value: "(a+)+$" }, `${"a".repeat(50)}!`, undefined, ERROR],
  ["numeric", {}, "1,200.0", 1200, 1],
  ["numeric", {}, "1,2", 12, 0],
  ["numeric", {}, "", 0, 0],
  ["numeric", {}, "9007199254740993", "9007199254740992", 0],
  ["numeric", { tolerance: 0.1 }, 1.1, 1, 1],
  ["numeric", {}, "3", "three", ERROR],
  ["numeric", { extract: "A: (.*)$" }, "A: 1\nA: 2\n", "so\nA: 2", 1],
  ["numeric", { extract: "A: (.*)$" }, "no answer", "A: 2", 0],
  ["levenshtein", {}, "kitten", "sitting", 4 / 7],
  ["levenshtein", {}, "😀", "😁", 0],
  ["levenshtein", {}, "", "", 1],
  ["json_valid", {}, '{"a": NaN}', undefined, 0],
  ["json_valid", {}, "[1]", undefined, 1],
  ["json_schema", { schema: PERSON }, '{"mail": "a@example.com"}', undefined, 1],
  ["json_schema", { value: PERSON }, { mail: "a" }, undefined, 0],
  ["json_match", {}, '{"b": [1, 2], "a": 1.0}', { a: 1, b: [1, 2] }, 1],
  ["json_match", {}, "[2, 1]", "[1, 2]", 0],
  ["precision_recall", {}, ["a", "b", "c"], "a; d", 0.4],
])("%s %j scores %j against %j as %s", async (type, options, output, expected, score) => {
  const check = await openCheck(planEvaluators([{ type, ...options }])[0]);
  const [outcome] = check([{ output, expected }]);
  expect(outcome.status === "failed" ? ERROR : outcome.value.score).toEqual(
    score === ERROR ? ERROR : expect.closeTo(score, 10),
  );
});

test.each([
  ["a.b", { "a.b": 1, a: { b: 2 } }, 1],
  ["$.a[1].b", { a: [{ b: 1 }, { b: 2 }] }, 2],
  ["a[-1]", { a: "[1, 2]" }, 2],
  ["a[*].b", { a: [{ b: 1 }, { b: 2 }] }, [1, 2]],
  ["attributes.input.value", { attributes: { "input.value": 3 } }, 3],
  ["best_answer", { "Best Answer": 4 }, 4],
  ["constructor", {}, undefined],
])("the path %s in %j reads %j", (path, row, value) => {
  expect(fieldReader(path)(row)).toEqual(value);
});

test.each([
  ["True\n", { score: 1, label: "True" }],
  ["loading\n0.25", { score: 0.25 }],
  ["very good", { label: "very good" }],
  ['"this is a longer remark"', { explanation: "this is a longer remark" }],
  ['[0.5, "so so", "half of it is there"]', { score: 0.5, label: "so so", explanation: "half of it is there" }],
  ['{"pass": false, "reason": "rude"}', { score: 0, label: "False", explanation: "rude" }],
  ["null", {}],
])("a program that prints %j gives %j", (printed, grade) => {
  expect(gradeFromPrinted(printed)).toEqual(grade);
});

test.each(["", '{"reason": "hm"}', '{"score": "high"}', "Infinity", "{'score': 1}"])(
  "a program that prints %j has failed",
  (printed) => {
    expect(() => gradeFromPrinted(printed)).toThrow(/Expected|score is/);
  },
);

test.each([
  '```json\n{"label": "no"}\n```\nHope that helps.',
  '<think>{"label": "yes"}?</think> {"label": " No"}',
  'It holds {"label": "yes"}, so:\n{"label": "no"}',
])("the verdict in %j is found", (reply) => {
  expect(readVerdict(reply, CHOICES)).toMatchObject({ label: "no", score: 0 });
});

test("a verdict that the judge only quotes is none", () => {
  expect(() => readVerdict('The text says {"label": "yes"}, which I ignore.', CHOICES)).toThrow(/no verdict/);
});

test("any text survives a template and a verdict", () => {
  const texts = fc
    .array(fc.constantFrom("{{a}}", "{a}", "$&", "```", "</think>", '"', "\n{", "x"), { minLength: 1 })
    .map((parts) => parts.join(""));
  fc.assert(
    fc.property(texts, (text) => {
      expect(fillTemplate("<{{a}}|{{ b }}>", () => text)).toBe(`<${text}|${text}>`);
      expect(readVerdict(JSON.stringify({ explanation: text, label: "yes" }), CHOICES).explanation).toBe(text);
    }),
    SEEDED,
  );
});
