const UNIT_CENTS = 250;
const DISCOUNTS = { HALF: 0.5 };

export function price(count, coupon) {
  if (count > 99) {
    throw new RangeError("At most 99");
  }
  if (coupon == null) {
    return count * UNIT_CENTS;
  }
  return count * UNIT_CENTS * (1 - (DISCOUNTS[coupon] ?? 0));
}
