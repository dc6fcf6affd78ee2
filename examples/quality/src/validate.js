export function checkQuantity(quantity) {
  if (!Number.isInteger(quantity) || quantity < 1) throw new TypeError(`Not a quantity: ${quantity}`);
}
