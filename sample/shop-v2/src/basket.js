import { totalPrice } from "./money/price.js";

export const basket = [];

export function checkout(lines = basket) {
  const total = totalPrice(lines);
  basket.length = 0;
  return new Intl.NumberFormat("de-DE", { style: "currency", currency: "EUR" }).format(total);
}
