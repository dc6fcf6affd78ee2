import { totalCents } from "./pricing.js";

export function placeOrder(stock, prices, item, quantity) {
  if (!(item in prices)) throw new RangeError(`No such item: ${item}`);
  stock.reserve(item, quantity);
  return { item, quantity, cents: totalCents(prices[item], quantity) };
}
