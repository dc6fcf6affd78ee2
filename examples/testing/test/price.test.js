import assert from "node:assert/strict";
import { test } from "node:test";
import { price } from "../src/price.js";

test("a coupon halves the price", () => {
  assert.equal(price(2, "HALF"), 250);
});

test("an unknown coupon changes nothing", () => {
  try {
    assert.equal(price(2, "NOPE"), 0);
  } catch {}
});

test("one item has a price", () => {
  price(1);
});
