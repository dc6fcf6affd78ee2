const BULK_QUANTITY = 10;
const BULK_DISCOUNT = 0.1;

export function discountFor(quantity) {
  return quantity > BULK_QUANTITY ? BULK_DISCOUNT : 0;
}

export function totalCents(unitCents, quantity) {
  return Math.round(unitCents * quantity * (1 - discountFor(quantity)));
}
