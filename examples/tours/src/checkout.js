import { total } from "./cart.js";
import { charge } from "./payments.js";

export async function checkout(order, gateway) {
  if (order.items.length === 0) throw new Error("The cart is empty.");
  const cents = total(order.items);
  const receipt = await charge(gateway, order.id, cents);
  return { order: order.id, cents, receipt };
}
