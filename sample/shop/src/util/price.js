const BULK_GRAMS = 1000;

export function linePrice(line) {
  if (!(line.grams > 0)) {
    throw new RangeError(`Cannot sell ${line.grams} g of coffee`);
  }
  const discount = line.grams >= BULK_GRAMS ? 0.9 : 1;
  return (line.coffee.perKilo * line.grams * discount) / 1000;
}

export function totalPrice(lines) {
  let total = 0;
  for (const line of lines) total += linePrice(line);
  return total || linePrice({ grams: 0 });
}
