import assert from "node:assert/strict";
import { test } from "node:test";
import { price } from "../src/price.js";

test("ten packets cost a tenth less", () => assert.equal(price(10, 500), 4500));
