import { checkQuantity } from "./validate.js";

export class Stock {
  constructor(counts) {
    this.counts = new Map(Object.entries(counts));
  }

  reserve(item, quantity) {
    checkQuantity(quantity);
    const left = this.counts.get(item) ?? 0;
    if (left < quantity) throw new RangeError(`Only ${left} of ${item} left`);
    this.counts.set(item, left - quantity);
  }

  async reserveAsync(item, quantity) {
    const left = this.counts.get(item) ?? 0;
    if (left < quantity) throw new RangeError(`Only ${left} of ${item} left`);
    this.counts.set(item, left - quantity);
  }
}
