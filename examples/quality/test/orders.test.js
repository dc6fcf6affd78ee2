import assert from "node:assert/strict";
import test from "node:test";
import { placeOrder } from "../src/orders.js";
import { Stock } from "../src/stock.js";

test("an order is priced and leaves the stock", () => {
  const stock = new Stock({ bolt: 5 });
  assert.equal(placeOrder(stock, { bolt: 20 }, "bolt", 2).cents, 40);
  assert.equal(stock.counts.get("bolt"), 3);
});
