import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { LineFollower } from "../../src/tours/drift/follow-line.ts";
import { Lines } from "../../src/tours/drift/lines.ts";
import { Document } from "../../src/tours/format/document.ts";

const followerOf = (before, after) =>
  new LineFollower(...[before, after].map((lines) => new Lines(new Document(lines.join("\n")))));

/** The step's line is marked with `@@` in each version. No mark in the second means that no match may be sure. */
function expectFollowed(before, after) {
  const [old, now] = [before, after].map((text) => text.split("\n"));
  const marked = (lines) => lines.findIndex((line) => line.endsWith("@@"));
  const match = followerOf(...[old, now].map((lines) => lines.map((line) => line.replace(/@@$/, "")))).follow(
    marked(old),
  );
  expect(match?.sure ? match.at : -1).toBe(marked(now));
}

const block = (name, mark = "", ...body) =>
  `function ${name}(order) {\n  audit("${name}", order);\n${body.map((line) => `  ${line}\n`).join("")}  return null;${mark === "return" ? "@@" : ""}\n}${mark === "brace" ? "@@" : ""}\n${mark === "blank" ? "@@" : ""}\n`;

describe.each(["return", "brace", "blank"])("a %s that every function has", (mark) => {
  const before = block("open") + block("pay", mark) + block("close");

  test("stays with its function when another is added after it", () =>
    expectFollowed(before, block("open") + block("pay", mark) + block("refund") + block("close")));

  test("stays with its function when that grows and changes place", () =>
    expectFollowed(before, block("close") + block("pay", mark, "charge(order);") + block("open")));

  test("is not mistaken for a twin when its function is deleted", () =>
    expectFollowed(before, block("open") + block("close")));

  test("is not mistaken for that of a function that took its place", () =>
    expectFollowed(before, block("open") + block("ship", "", "label(order.address);") + block("close")));
});

test.each([
  ["reformatting", "a();\nif(x){ run('fast') ; }@@\nb();", '// new\na();\nif (x) { run("fast"); }@@\nb();'],
  [
    "a new signature",
    "def total(cart):@@\n    return 1",
    "import x\n\ndef total(\n    cart, tax\n):\n    return 2".replace("total(", "total(@@"),
  ],
  [
    "a small edit",
    "start();\nconst sum = add(price, tax);@@\nfinish();",
    "log();\nstart();\nconst sum = add(price, tax, fee);@@\nfinish();",
  ],
  [
    "a decorator, which belongs below",
    "class T {\n  @Test@@\n  void pays() {}\n}",
    "class T {\n  @Test\n  void opens() {}\n\n  @Test@@\n  void pays() {}\n}",
  ],
  [
    "the end of a doc comment",
    "/**\n * Old words.\n */@@\nexport const app = 1;",
    "let x;\n/**\n * Other text.\n */@@\nexport const app = 1;",
  ],
  [
    "no entry of a list into its replacement",
    'get("/cart", showCart);\nget("/pay", showPay);@@\nget("/help", showHelp);',
    'get("/cart", showCart);\nget("/faq", showFaq);\nget("/help", showHelp);',
  ],
  [
    "no line into a similar one that was there before",
    "a();\nsave(user, options);@@\nsave(order, options);\nb();",
    "a();\nsave(order, options);\nb();",
  ],
])("follows %s", (_, before, after) => expectFollowed(before, after));

test("on random edits of repetitive code, a sure match is never wrong and most lines are found", () => {
  const COMMON = ["  if (!order) return null;", "  count++;", "  log(order);", "  return order;"];
  const body = fc.subarray([0, 1, 2, 3, 4, 5]);
  const edit = fc.record({
    body,
    fate: fc.constantFrom("keep", "keep", "keep", "grow", "delete", "add"),
    place: fc.nat(3),
  });
  let [surviving, found] = [0, 0];
  const lines = (id, parts, grown) =>
    [
      `function step${id}(order) {`,
      ...(grown ? [`  prepareStage${id}(order.id);`] : []),
      ...parts.map((part) => COMMON[part] ?? `  handle${id}Part${part}(order.items);`),
      "}",
      "",
    ].map((text) => ({ id, text }));

  fc.assert(
    fc.property(fc.array(edit, { minLength: 3, maxLength: 10 }), (functions) => {
      const before = functions.flatMap(({ body }, id) => lines(id, body));
      const after = functions
        .map((item, id) => ({ ...item, id }))
        .sort((a, b) => Number(a.place === 0) - Number(b.place === 0))
        .flatMap(({ body, fate, id }) =>
          fate === "delete"
            ? []
            : [...lines(id, body, fate === "grow"), ...(fate === "add" ? lines(100 + id, body) : [])],
        );
      const follower = followerOf(...[before, after].map((version) => version.map(({ text }) => text)));
      for (const [at, line] of before.entries()) {
        const truth = after.findIndex(({ id, text }) => id === line.id && text === line.text);
        const match = follower.follow(at);
        // A new function with the very body of a deleted one is a rename, as far as anyone can tell.
        const isRename = truth < 0 && after[match?.at]?.id >= 100;
        if (match?.sure && !isRename) expect(match.at, line.text).toBe(truth);
        surviving += Number(truth >= 0);
        found += Number(truth >= 0 && match?.sure === true);
      }
    }),
    { seed: 3, numRuns: 400 },
  );
  expect(found / surviving).toBeGreaterThan(0.97);
});
