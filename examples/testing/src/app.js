import { price } from "./price.js";

export function run([count, coupon], { stdout, stderr }) {
  try {
    stdout.write(`${price(Number(count), coupon)} cents\n`);
    return 0;
  } catch (error) {
    stderr.write(`${error.message}\n`);
    return 2;
  }
}
