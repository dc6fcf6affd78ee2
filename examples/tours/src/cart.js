const TAX_RATE = 0.2;

export function subtotal(items) {
  return items.reduce((sum, item) => sum + item.cents * item.quantity, 0);
}

export function total(items) {
  return Math.round(subtotal(items) * (1 + TAX_RATE));
}
