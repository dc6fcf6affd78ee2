import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { explainNotFound } from "../../src/evidence/claims/not-found.ts";
import { fold, foldPhrase } from "../../src/evidence/text/fold.ts";
import { findPhrase } from "../../src/evidence/text/match.ts";
import { text } from "./pdfs.ts";
import { flowOf } from "./sources.ts";

const count = async (lines, phrase) => findPhrase(await flowOf([text(lines)]), phrase).length;

describe("a phrase is found as a person types it", () => {
  test.each([
    ["a ligature", "the ﬁnal workﬂow", "final workflow"],
    ["a ligature that was pasted", "the final draft", "ﬁnal draft"],
    ["curly quotes", "the “glue” isn’t dry", `"glue" isn't`],
    ["two single quotes for a double one", "the ‘‘Runaway’’ checklist", 'the "Runaway" checklist'],
    ["an en dash in an identifier", "Model 737–8 airplanes", "737-8 airplanes"],
    ["an em dash", "late—and costly", "late -- and costly"],
    ["a minus sign", "fell to −5 degrees", "to -5 degrees"],
    ["a hyphen typed as a space", "an open-source tool", "open source tool"],
    ["case beyond ASCII", "IL EST RÉSOLU QUE", "est résolu"],
    ["a decomposed accent", "le café noir", "cafe\u0301 noir"],
    ["a sharp s", "die Straße ist", "STRASSE IST"],
    ["a broken word", ["is fragmented and incom-", "plete today"], "and incomplete"],
    ["a real hyphen at a line's end", ["an open-", "source tool"], "open-source tool"],
    ["a broken word copied as read", ["and incom-", "plete today"], "incom-\nplete today"],
    ["an identifier broken after a digit", ["the Model 737-", "8 airplane"], "737-8 airplane"],
    ["a URL broken at a slash", ["see example.org/", "terms for more"], "example.org/terms"],
    ["a footnote mark left out", "uses twelve models{3} to work", "twelve models to work"],
    ["a footnote mark copied as read", "uses twelve models{3} to work", "models^3 to work"],
    ["a footnote mark after a year", "since 2019{4} it fell", "since 2019 it fell"],
    ["an exponent", "about 10{6} cells in 4 m{2}", "10⁶ cells in 4 m2"],
    ["an ordinal", "on the 1{st} of May", "the 1st of May"],
    ["a trade mark sign", "Acme® widgets", "Acme widgets"],
    ["bullets", ["• first point", "• second point"], "first point second point"],
    ["spaced capitals", "T E R M S apply", "terms apply"],
    ["a space before punctuation", "Membres : trois", "Membres: trois"],
    ["a possessive after it", "the tenant’s duty", "the tenant"],
    ["thousands with spaces", "plus de 1 200 000 euros", "1 200 000 euros"],
    ["a full stop after a number", "it was 18. Then", "was 18"],
  ])("%s", async (_, lines, phrase) => expect(await count(lines, phrase)).toBe(1));

  test("an accent that TeX draws over its letter", async () => {
    const readingOrder = await flowOf([
      "BT /R 11 Tf 72 700 Td [(r) -110 (\\264) 443 (esum) -110 (\\264) 443 (e here)] TJ ET",
    ]);
    expect(findPhrase(readingOrder, "résumé here")).toHaveLength(1);
  });

  test.each([
    ["ＡＢＣ　１２", "abc 12"],
    ["soft\u00ADhyphen zero\u200Bwidth", "softhyphen zerowidth"],
    ["ΟΔΟΣ", "οδος"],
    ["3½", "3 1/2"],
  ])("%s is %s", (typeset, typed) => expect(foldPhrase(typeset)).toBe(foldPhrase(typed)));
});

describe("a near miss is not found, and the real words are given", () => {
  test.each([
    ["pay within 30 days of notice", "within 60 days", "within 30 days"],
    ["fees are not refundable here", "fees are refundable", "fees are not refundable"],
    ["founded in 189 towns", "in 18", "in 189"],
    ["a total of 2,236,457 checks", "236,457", "2,236,457"],
    ["a total of 2,236,457 checks", "of 2,236", "of 2,236,457"],
    ["plus de 1 200 000 euros", "200 000 euros", "1 200 000 euros"],
    ["a rate of 0.5% a year", "5% a year", "0.5% a year"],
    ["a rate of .5% a year", "5% a year", ".5% a year"],
    ["a rate of 1.5 a year", "rate of 15", "rate of 1.5"],
    ["growth was −5% then", "5% then", "−5% then"],
    ["growth was −5% then", "was 5%", "was −5%"],
    ["takes 5–10 days", "10 days", "5–10 days"],
    ["takes 5–10 days", "takes 5", "takes 5–10"],
    ["the Model 737–8 airplane", "Model 7378", "Model 737–8"],
    ["about 10{6} cells", "106 cells", "10^6 cells"],
    ["about 10{6} cells", "about 10", "about 10^6"],
    ["see Section 9.1 below", "Section 9", "Section 9.1"],
    ["it is unlawful to", "lawful to", "unlawful to"],
    ["it is non-compliant today", "compliant today", "non-compliant today"],
    ["a tax-free sum", "a tax", "a tax-free"],
    ["you can’t cancel", "you can", "you can’t"],
    ["it is nowhere else", "is now here else", "is nowhere else"],
    ["they will re-sign today", "will resign today", "will re-sign today"],
    ["das ist schön so", "ist schon so", "ist schön so"],
    [["the data is in-", "complete today"], "complete today", "incomplete today"],
    [["it is the tenant-", "ship here"], "the tenant", "the tenantship"],
  ])("%j does not say %j", async (lines, phrase, real) => {
    const readingOrder = await flowOf([text(lines)]);
    expect(findPhrase(readingOrder, phrase)).toEqual([]);
    expect(explainNotFound(readingOrder, phrase).nearest).toEqual({ page: 1, text: real });
    expect(findPhrase(readingOrder, real)).toHaveLength(1);
  });

  test("an ellipsis skips nothing", async () => {
    const readingOrder = await flowOf([text("fees are not refundable")]);
    expect(findPhrase(readingOrder, "fees are ... refundable")).toEqual([]);
    expect(explainNotFound(readingOrder, "fees are ... refundable").message).toContain("An ellipsis skips nothing");
  });
});

test("any run of words is found however the lines break, and not once a word is dropped or a digit changed", async () => {
  const word = fc.oneof(fc.stringMatching(/^[a-z]{4,9}$/), fc.stringMatching(/^[1-9]\d{3}$/));
  const words = fc.uniqueArray(word, { minLength: 12, maxLength: 40 });
  const property = fc.asyncProperty(words, fc.integer({ min: 16, max: 50 }), fc.nat(), async (all, width, seed) => {
    const lines = [""];
    for (const each of all) {
      const full = lines.at(-1).length + each.length > width;
      const kept = !full ? `${each} ` : /\d/.test(each) ? "" : `${each.slice(0, 2)}-`;
      lines[lines.length - 1] += kept;
      if (full) lines.push(`${each.slice(kept ? 2 : 0)} `);
    }
    const readingOrder = await flowOf([text(lines)]);
    const run = all.slice(seed % (all.length - 6)).slice(0, 6);
    const phrase = run.join(" ");
    expect(findPhrase(readingOrder, phrase.toUpperCase())).toHaveLength(1);
    const changed = phrase.replace(/\d/, (digit) => (Number(digit) + 1) % 10);
    for (const wrong of [run.toSpliced(2, 1).join(" "), changed, phrase.slice(1), phrase.slice(0, -1)])
      if (wrong !== phrase) expect(findPhrase(readingOrder, wrong), wrong).toEqual([]);
  });
  await fc.assert(property, { seed: 10, numRuns: 40 });
});

test("every folded character points back into its text, in order", () => {
  const property = fc.property(fc.string({ unit: "grapheme" }), (typeset) => {
    const origins = [];
    expect(fold(typeset, origins)).toHaveLength(origins.length);
    expect(origins.filter((at, index) => at >= typeset.length || at < (origins[index - 1] ?? 0))).toEqual([]);
  });
  fc.assert(property, { seed: 10 });
});
